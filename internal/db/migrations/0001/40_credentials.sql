CREATE TABLE signing_keys (
    id         TEXT PRIMARY KEY,
    algorithm  TEXT NOT NULL,
    sealed_key TEXT NOT NULL, -- the private key, encrypted under the secret
    secret_id  TEXT NOT NULL,
    created_at BIGINT NOT NULL,
    signs_from BIGINT NOT NULL
);

-- Single-use links and challenges.
CREATE TABLE tickets (
    id         TEXT PRIMARY KEY, -- the hash of the token
    purpose    TEXT NOT NULL,
    realm      TEXT NOT NULL,
    subject    TEXT NOT NULL,
    payload    TEXT NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX tickets_by_subject ON tickets (subject, purpose);
CREATE INDEX tickets_by_expiry ON tickets (expires_at);

CREATE TABLE rate_limits (
    id         TEXT PRIMARY KEY, -- a keyed hash of what is counted
    hits       INTEGER NOT NULL,
    expires_at BIGINT NOT NULL
);
CREATE INDEX rate_limits_by_expiry ON rate_limits (expires_at);
