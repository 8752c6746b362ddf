-- The file for PostgreSQL describes the columns.
CREATE TABLE refresh_chains (
    id         INTEGER PRIMARY KEY,
    session_id TEXT NOT NULL UNIQUE,
    oldest_at  BIGINT NOT NULL
);
CREATE INDEX refresh_chains_by_age ON refresh_chains (oldest_at);

CREATE TABLE refresh_history (
    chain_id      BIGINT NOT NULL,
    position      INTEGER NOT NULL,
    digest        BIGINT NOT NULL,
    created_at    BIGINT NOT NULL,
    revoked_at    BIGINT NOT NULL,
    lifetime      INTEGER NOT NULL,
    revoke_reason TEXT,
    PRIMARY KEY (chain_id, position)
) WITHOUT ROWID;
-- Building this index afterwards would sort all the rows in memory.
CREATE INDEX refresh_history_by_digest ON refresh_history (digest);

INSERT INTO refresh_chains (session_id, oldest_at)
SELECT session_id, min(revoked_at) FROM spent_tokens GROUP BY session_id;
-- A session that has refreshed needs a chain, even if its spent tokens were deleted by hand.
INSERT INTO refresh_chains (session_id, oldest_at)
SELECT id, last_active_at FROM sessions WHERE refreshes > 0 ON CONFLICT DO NOTHING;

-- SQLite reads hexadecimal only as JSON5, and only up to 63 bits, so the digest is read in halves.
INSERT INTO refresh_history (chain_id, position, digest, created_at, revoked_at, lifetime, revoke_reason)
SELECT c.id, t.position,
    CASE WHEN length(unhex(substr(t.token_hash, 1, 16))) = 8
        THEN (json_extract('0x' || substr(t.token_hash, 1, 8), '$') << 32) | json_extract('0x' || substr(t.token_hash, 9, 8), '$')
        ELSE 0 END,
    t.created_at, t.revoked_at, min((t.expires_at - t.created_at + 999) / 1000, 2147483647), nullif(t.revoke_reason, 'TOKEN_ROTATION')
FROM refresh_chains c CROSS JOIN spent_tokens t ON t.session_id = c.session_id;

DROP TABLE spent_tokens;
