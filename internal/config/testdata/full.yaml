# Every key, none at its default.
name: acme
auth:
  strategies:
    - type: emailAndPassword
    - type: anonymous
    - {type: passkey, rpId: Acme.example, origins: ["android:apk-key-hash:AbC"]}
    - {type: oidc, id: okta, issuer: "https://acme.okta.example", clientId: 0123, clientSecret: $env.OKTA_SECRET,
       scopes: [openid, email], domains: [Acme.example, "*"], platforms: [web]}   # a comment
    - {type: saml, id: corp, metadata: ./idp.xml, domains: [corp.example]}
  signUp: closed
  roles: [{name: accountant}]
  scopeTables: [clients]
  landingPath: /home

tables:
  - name: clients
  - name: invoices
    rowLevelPermissions:
      read:
        when:
          and:
            - {field: client_id, operator: eq, value: $currentUser.activeAssignment}
            - {field: code, operator: in, value: [007, 12, "café"]}
            - {field: deleted_at, operator: eq, value: null}
session:
  expiresIn: 2d
  updateAge: 3600
  maxLifetime: 30d
  accessTokenExpiresIn: 90s
  refreshTokenExpiresIn: 3d
  hardExpiry: {web: 12h, mobile: 60d}
  idleTimeout: 10d
  maxConcurrentSessions: 0
  onSessionLimit: reject
  refreshReuseGrace: 5s
  impersonationExpiresIn: 15m
  archiveAfter: 90d
  sweepEvery: 10s
realms:
  - {name: client, session: {expiresIn: 30d}}
  - {name: partner, basePath: /partners/auth/, cookiePrefix: partner}
cookies: {prefix: acme-auth, domain: .Acme.example}
csrf: token
trustedOrigins: ["https://App.acme.example:443/", "https://*.acme.example", "myapp://", "capacitor://localhost"]
trustedProxies: [10.1.2.3/8, "::1"]
rateLimit: {enabled: false}
geoip: city.mmdb
