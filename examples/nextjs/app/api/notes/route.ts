import { notesOf } from "../../../lib/notes";
import { getSession } from "../../../lib/sojourn";

export async function GET() {
  const current = await getSession();
  if (!current) return Response.json({ message: "Sign in first." }, { status: 401 });
  return Response.json(notesOf(current.user.id));
}
