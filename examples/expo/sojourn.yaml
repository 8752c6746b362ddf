trustedOrigins:
  - "acme://"
  - "exp://" # Expo Go. Remove it in production: it matches every Expo project.
auth:
  strategies:
    - type: emailAndPassword
    - {type: github, clientId: $env.GITHUB_CLIENT_ID, clientSecret: $env.GITHUB_CLIENT_SECRET}
