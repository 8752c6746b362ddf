import { getSession } from "../lib/sojourn";

export default async function Home() {
  const current = await getSession();
  return (
    <main>
      <h1>Notes</h1>
      <p>{current ? `Hello, ${current.user.name}.` : "You are not signed in."}</p>
      <a href="/notes">Your notes</a>
    </main>
  );
}
