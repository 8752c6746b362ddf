import { useState } from "react";
import { ActivityIndicator, Button, StyleSheet, Text, TextInput, View } from "react-native";
import { auth } from "./auth";

export function App() {
  return (
    <View style={styles.screen}>
      <Screen />
    </View>
  );
}

function Screen() {
  const { data, isPending, error, refetch } = auth.useSession();
  if (data) return <Home name={data.user.name} />;
  if (isPending) return <ActivityIndicator />;
  // An outage is an error, not a sign-out.
  if (error) return <Button title="Sign-in is unavailable. Try again" onPress={() => refetch()} />;
  return <SignIn />;
}

function SignIn() {
  const [email, setEmail] = useState("");
  const [password, setPassword] = useState("");
  const [problem, setProblem] = useState("");
  const options = { onError: ({ error }: { error: Error }) => setProblem(error.message) };

  return (
    <>
      <TextInput style={styles.field} placeholder="Email" inputMode="email" autoCapitalize="none" onChangeText={setEmail} />
      <TextInput style={styles.field} placeholder="Password" secureTextEntry onChangeText={setPassword} />
      <Button title="Sign in" onPress={() => auth.signIn.email({ email, password }, options)} />
      <Button title="Create an account" onPress={() => auth.signUp.email({ email, password, name: email.split("@")[0] }, options)} />
      {/* The plugin turns the path into a link back to this app. */}
      <Button title="Continue with GitHub" onPress={() => auth.signIn.social({ provider: "github", callbackURL: "/" }, options)} />
      {problem !== "" && <Text role="alert">{problem}</Text>}
    </>
  );
}

function Home({ name }: { name: string }) {
  return (
    <>
      <Text role="heading">Hello, {name}</Text>
      <Button title="Sign out" onPress={() => auth.signOut()} />
    </>
  );
}

const styles = StyleSheet.create({
  screen: { flex: 1, justifyContent: "center", gap: 12, padding: 24 },
  field: { borderWidth: 1, borderColor: "#999", borderRadius: 6, padding: 12 },
});
