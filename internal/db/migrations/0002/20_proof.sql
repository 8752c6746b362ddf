-- When the user last proved who they are; null is at the session's creation.
ALTER TABLE sessions ADD COLUMN authenticated_at BIGINT;
ALTER TABLE ended_sessions ADD COLUMN authenticated_at BIGINT;
-- What they proved beyond the sign-in method, as values of RFC 8176 with spaces between.
ALTER TABLE sessions ADD COLUMN proofs TEXT;
ALTER TABLE ended_sessions ADD COLUMN proofs TEXT;

-- The browsers, devices and network addresses from which a user has signed in.
CREATE TABLE known_clients (
    id         TEXT PRIMARY KEY, -- the hash of the user's id and the client's
    user_id    TEXT NOT NULL REFERENCES users ON DELETE CASCADE,
    expires_at BIGINT NOT NULL
);
CREATE INDEX known_clients_by_user ON known_clients (user_id, expires_at);
CREATE INDEX known_clients_by_expiry ON known_clients (expires_at);

-- An address has one code for strangers, whose id is its slot, and one for each known client.
ALTER TABLE email_codes ADD COLUMN slot TEXT;
ALTER TABLE email_codes ADD COLUMN other_misses INTEGER NOT NULL DEFAULT 0; -- by clients that did not ask for it
CREATE INDEX email_codes_by_slot ON email_codes (slot);
