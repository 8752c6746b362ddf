-- The columns hold what Better Auth's do, in the same encodings.
CREATE TABLE passkeys (
    id            TEXT PRIMARY KEY,
    user_id       TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    name          TEXT,
    credential_id TEXT NOT NULL UNIQUE, -- base64url, not padded
    public_key    TEXT NOT NULL,        -- a COSE key in base64
    counter       BIGINT NOT NULL,
    device_type   TEXT NOT NULL,        -- singleDevice or multiDevice
    backed_up     BOOLEAN NOT NULL,
    transports    TEXT,                 -- joined with commas
    aaguid        TEXT,
    created_at    BIGINT NOT NULL
);
CREATE INDEX passkeys_by_user ON passkeys (user_id);

-- Who a user is at an identity provider.
CREATE TABLE sso_accounts (
    realm       TEXT NOT NULL,
    provider_id TEXT NOT NULL,
    subject     TEXT NOT NULL,
    user_id     TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    created_at  BIGINT NOT NULL,
    PRIMARY KEY (realm, provider_id, subject)
);
CREATE INDEX sso_accounts_by_user ON sso_accounts (user_id);

CREATE TABLE email_codes (
    id         TEXT PRIMARY KEY, -- the hash of the realm, the purpose and the address
    code_hash  TEXT NOT NULL,    -- keyed with the secret, as a million guesses would undo a plain hash
    misses     INTEGER NOT NULL,
    good_until BIGINT NOT NULL,
    expires_at BIGINT NOT NULL   -- later, so that an expired code can be told from a wrong one
);
CREATE INDEX email_codes_by_expiry ON email_codes (expires_at);

CREATE INDEX users_anonymous ON users (id) WHERE is_anonymous;
