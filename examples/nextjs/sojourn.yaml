# Start with BASE_URL=http://localhost:3000, the app's own address.
name: Notes
brand: {appUrl: "http://localhost:3000"}
trustedProxies: [127.0.0.1, "::1"] # the Next.js server, which names the browser's address
