# Traefik in front of sojourn and an app, on one host name. For the file provider, with an entry point named websecure.
# Run sojourn with BASE_URL=https://app.example.com and trustedProxies: [127.0.0.1].

http:
  routers:
    # sojourn's routes and pages.
    sojourn:
      rule: Host(`app.example.com`) && PathRegexp(`^/(api/(auth|session|v1)|_sojourn|admin|account|signin|signup|setup|forgot-password|reset-password|verify-email|magic-link|two-factor|confirm|accept-invitation|\.well-known/(jwks\.json|device-bound-sessions))(/|$)`)
      entryPoints: [websecure]
      tls: {}
      service: sojourn

    # The app's files that phones and browsers fetch with no session, for passkeys and app links.
    public:
      rule: Host(`app.example.com`) && PathRegexp(`^/\.well-known/(apple-app-site-association|assetlinks\.json|webauthn)$`)
      entryPoints: [websecure]
      tls: {}
      middlewares: [no-user]
      service: app

    # The app, for signed-in users. Traefik tries longer rules first.
    app:
      rule: Host(`app.example.com`)
      entryPoints: [websecure]
      tls: {}
      middlewares: [check, private]
      service: app

  middlewares:
    check:
      forwardAuth:
        # The client's own query never reaches the check. To require a role, add &role=admin.
        address: http://127.0.0.1:8080/api/session/verify?redirect=1
        trustForwardHeader: false
        # These replace what the client sent, also with underscores: many frameworks read X_User_Id as X-User-Id.
        authResponseHeadersRegex: (?i)^X[-_](User[-_](Id|Email|Role)|Session[-_]Id|Organization[-_]Id)$
        # A renewed cookie reaches the browser only if it is named here. The name follows cookies.prefix.
        addAuthCookiesToResponse: [__Secure-better-auth.session_token]

    private:
      headers:
        # An h2c tunnel, which needs this header, would carry requests past the check.
        customRequestHeaders: {HTTP2-Settings: ""}
        # No CDN may keep a reply that carries someone's cookie.
        customResponseHeaders: {CDN-Cache-Control: private}

    no-user:
      headers:
        customRequestHeaders:
          {X-User-Id: "", X-User-Email: "", X-User-Role: "", X-Session-Id: "", X-Organization-Id: "", HTTP2-Settings: ""}

  services:
    sojourn:
      loadBalancer:
        servers: [{url: "http://127.0.0.1:8080"}]
    app:
      loadBalancer:
        servers: [{url: "http://127.0.0.1:3000"}]

tls:
  certificates:
    - certFile: /etc/ssl/app.example.com/cert.pem
      keyFile: /etc/ssl/app.example.com/key.pem
