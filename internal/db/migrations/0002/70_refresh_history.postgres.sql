-- A session's chain has a number, so that its tokens need not repeat the session's long id.
CREATE TABLE refresh_chains (
    id         BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    session_id TEXT NOT NULL UNIQUE,
    oldest_at  BIGINT NOT NULL -- none of its stored tokens was revoked before this
);

-- Revoked refresh tokens. There is a row for every refresh, so it is kept small.
CREATE TABLE refresh_history (
    chain_id      BIGINT NOT NULL,
    digest        BIGINT NOT NULL,  -- the first 64 bits of the token's hash
    created_at    BIGINT NOT NULL,
    revoked_at    BIGINT NOT NULL,
    position      INTEGER NOT NULL, -- in the chain, from 0
    lifetime      INTEGER NOT NULL, -- in seconds, rounded up; no token outlives its session
    revoke_reason TEXT              -- null for TOKEN_ROTATION
);

INSERT INTO refresh_chains (session_id, oldest_at)
SELECT session_id, min(revoked_at) FROM spent_tokens GROUP BY session_id;
-- A session that has refreshed needs a chain, even if its spent tokens were deleted by hand.
INSERT INTO refresh_chains (session_id, oldest_at)
SELECT id, last_active_at FROM sessions WHERE refreshes > 0 ON CONFLICT DO NOTHING;

INSERT INTO refresh_history (chain_id, digest, created_at, revoked_at, position, lifetime, revoke_reason)
SELECT c.id, CASE WHEN t.token_hash ~ '^[0-9a-f]{16}' THEN ('x' || left(t.token_hash, 16))::bit(64)::bigint ELSE 0 END,
    t.created_at, t.revoked_at, t.position, least((t.expires_at - t.created_at + 999) / 1000, 2147483647), nullif(t.revoke_reason, 'TOKEN_ROTATION')
FROM spent_tokens t JOIN refresh_chains c ON c.session_id = t.session_id;

DROP TABLE spent_tokens;

-- An index is quicker to build once its rows are there.
ALTER TABLE refresh_history ADD PRIMARY KEY (chain_id, position);
CREATE INDEX refresh_history_by_digest ON refresh_history (digest);
CREATE INDEX refresh_chains_by_age ON refresh_chains (oldest_at);
ANALYZE refresh_chains, refresh_history;
