import { expoClient } from "@better-auth/expo/client";
import { createAuthClient } from "better-auth/react";
import * as SecureStore from "expo-secure-store";

export const auth = createAuthClient({
  baseURL: process.env.EXPO_PUBLIC_SOJOURN_URL ?? "http://localhost:8080",
  // The scheme is the one in app.json, and sojourn lists it in trustedOrigins.
  plugins: [expoClient({ scheme: "acme", storage: SecureStore })],
});
