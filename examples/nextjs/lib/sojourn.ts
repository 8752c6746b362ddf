// All that a Next.js app needs to use sojourn. Copy this file, and export its `proxy` from proxy.ts.
import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { type NextRequest, NextResponse } from "next/server";
import { cache } from "react";

const SOJOURN_URL = process.env.SOJOURN_URL ?? "http://localhost:8080";
const AUTH = "/api/auth";

export type Session = {
  user: { id: string; email: string; name: string; role: string };
  session: { id: string; expiresAt: string; activeOrganizationId: string | null };
};

/** Asks sojourn who sent a request. An outage throws, so that it never reads as "signed out". */
async function check(from: Headers, query = ""): Promise<Response> {
  const response = await fetch(`${SOJOURN_URL}${AUTH}/get-session${query}`, {
    headers: { cookie: from.get("cookie") ?? "", "x-forwarded-for": from.get("x-forwarded-for") ?? "" },
    cache: "no-store",
    signal: AbortSignal.timeout(10_000),
  });
  if (!response.ok) throw new Error(`sojourn answered ${response.status}`);
  return response;
}

/** Passes sojourn's routes and pages on to it, and renews the cookie on every other request. */
export async function proxy(request: NextRequest): Promise<NextResponse> {
  const { pathname, search } = request.nextUrl;
  const forwarded = new Headers(request.headers);
  if (pathname.startsWith(`${AUTH}/`)) {
    // Passing the headers makes Next send X-Forwarded-For, which a plain rewrite leaves out.
    return NextResponse.rewrite(SOJOURN_URL + pathname + search, { request: { headers: forwarded } });
  }
  forwarded.set("x-return-to", pathname + search);
  const response = NextResponse.next({ request: { headers: forwarded } });
  if (!request.cookies.getAll().some(({ name }) => name.endsWith(".session_token"))) return response;
  try {
    // A server component cannot set a cookie, so the renewal happens here.
    const checked = await check(request.headers);
    await checked.body?.cancel();
    for (const cookie of checked.headers.getSetCookie()) response.headers.append("set-cookie", cookie);
    return response;
  } catch {
    return new NextResponse("Signing in is unavailable. Try again shortly.", { status: 503, headers: { "retry-after": "5" } });
  }
}

/** Returns the caller's session, or null. It works in server components, route handlers and server actions. */
export const getSession = cache(async (): Promise<Session | null> => {
  const response = await check(await headers(), "?disableRefresh=true");
  return response.json();
});

/** Is getSession for what only signed-in users may reach. Others are led to sign in, and back. */
export async function requireSession(): Promise<Session> {
  const session = await getSession();
  if (session) return session;
  const back = (await headers()).get("x-return-to") ?? "/";
  redirect(`${AUTH}/pages/signin?${new URLSearchParams({ redirect: back })}`);
}
