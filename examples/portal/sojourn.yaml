# An accounting firm. Staff sign in to the main realm, and each works for the
# clients assigned to them. The clients have a portal with users of their own.
name: ledger

auth:
  signUp: closed  # an admin or the service key creates the users of both realms
  roles: [{name: accountant}]
  scopeTables: [clients]

session:
  expiresIn: 12h
  maxLifetime: 7d
  maxConcurrentSessions: 3

realms:
  - name: client
    basePath: /api/client-auth
    cookiePrefix: client_auth
    session: {expiresIn: 30d, maxLifetime: 0}

tables:
  - name: clients
  # An accountant sees the invoices of the client in context.
  - name: invoices
    rowLevelPermissions:
      read:
        when: {field: client_id, operator: eq, value: $currentUser.activeAssignment}
  # A portal user sees the documents that were shared with them.
  - name: documents
    rowLevelPermissions:
      read:
        when: {field: shared_with, operator: eq, value: $currentUser.id}
