import { revalidatePath } from "next/cache";
import { notesOf } from "../../lib/notes";
import { requireSession } from "../../lib/sojourn";

// Anyone can post to a server action, so it checks the session itself.
async function addNote(form: FormData) {
  "use server";
  const { user } = await requireSession();
  notesOf(user.id).push(String(form.get("text")));
  revalidatePath("/notes");
}

export default async function Notes() {
  const { user } = await requireSession();
  return (
    <main>
      <h1>Notes of {user.name}</h1>
      <ul>
        {notesOf(user.id).map((text, i) => (
          <li key={i}>{text}</li>
        ))}
      </ul>
      <form action={addNote}>
        <label>
          Note <input name="text" required />
        </label>{" "}
        <button>Add</button>
      </form>
      <p>
        <a href="/api/auth/pages/account">Account and devices</a>
      </p>
    </main>
  );
}
