# The app's origin may call sojourn from the browser.
trustedOrigins: ["http://localhost:3000"]
