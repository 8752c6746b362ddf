// Stands in for the native modules that Better Auth's Expo plugin uses: the phone's storage, its links and its browser.

// expo-secure-store
const stored = new Map();
export const getItem = (key) => stored.get(key) ?? null;
export const setItem = (key, value) => void stored.set(key, value);
export const getItemAsync = async (key) => getItem(key);
export const setItemAsync = async (key, value) => setItem(key, value);

// react-native, expo-network, expo-constants and expo-linking
const subscribe = () => ({ remove() {} });
export const Platform = { OS: "ios" };
export const AppState = { addEventListener: subscribe };
export const addNetworkStateListener = subscribe;
export default {};
export const createURL = (path, { scheme = "acme" } = {}) => `${scheme}://${path}`;

// expo-web-browser. The browser has cookies of its own, and closes when it is sent to the app's link.
export const browserCookies = new Map();

export async function openAuthSessionAsync(url, returnURL) {
  while (!url.startsWith(returnURL)) {
    if (!url.startsWith("http")) return { type: "dismiss" };
    const cookie = [...browserCookies].map((pair) => pair.join("=")).join("; ");
    const res = await fetch(url, { redirect: "manual", headers: { cookie, "sec-fetch-site": "cross-site" } });
    for (const line of res.headers.getSetCookie()) browserCookies.set(...line.split(";")[0].split("="));
    if (!res.headers.has("location")) throw new Error(`the browser stopped at ${url}: ${res.status} ${await res.text()}`);
    url = new URL(res.headers.get("location"), url).href;
  }
  return { type: "success", url };
}
