import { createAuthClient } from "better-auth/react";
import { useEffect, useState } from "react";
import { createRoot } from "react-dom/client";

declare const SOJOURN_URL: string; // filled in by server.mjs

const auth = createAuthClient({ baseURL: SOJOURN_URL });

function App() {
  const { data, isPending, error } = auth.useSession();
  if (isPending) return <p>Loading…</p>;
  if (data) return <Home name={data.user.name} />;
  // An outage is an error, not a sign-out.
  if (error) return <p role="alert">Sign-in is unavailable. Try again in a moment.</p>;
  return <SignIn />;
}

function SignIn() {
  const [email, setEmail] = useState("");
  const [password, setPassword] = useState("");
  const [problem, setProblem] = useState("");
  const options = { onError: ({ error }: { error: Error }) => setProblem(error.message) };

  return (
    <form action={() => void auth.signIn.email({ email, password }, options)}>
      <h1>Sign in</h1>
      <label>
        Email <input type="email" autoComplete="username" value={email} onChange={(e) => setEmail(e.target.value)} />
      </label>
      <label>
        Password{" "}
        <input type="password" autoComplete="current-password" value={password} onChange={(e) => setPassword(e.target.value)} />
      </label>
      <button>Sign in</button>
      <button type="button" onClick={() => auth.signUp.email({ email, password, name: email.split("@")[0] }, options)}>
        Create an account
      </button>
      {problem && <p role="alert">{problem}</p>}
    </form>
  );
}

function Home({ name }: { name: string }) {
  const [greeting, setGreeting] = useState("");
  useEffect(() => {
    fetch("/api/greeting").then((res) => res.json()).then((reply) => setGreeting(reply.message));
  }, []);

  return (
    <>
      <h1>Hello, {name}</h1>
      <p>{greeting}</p>
      <a href={`${SOJOURN_URL}/account`}>Your devices</a> <button onClick={() => auth.signOut()}>Sign out</button>
    </>
  );
}

createRoot(document.getElementById("app")!).render(<App />);
