export { proxy } from "./lib/sojourn";

export const config = { matcher: "/((?!_next/|favicon.ico).*)" };
