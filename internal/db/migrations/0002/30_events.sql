-- An event's place in the ordered log. It is null until the event is numbered.
-- Events from before this version keep the default of 0 and are read in the
-- order of their times, so that this migration rewrites no row.
ALTER TABLE audit_events ADD COLUMN position BIGINT DEFAULT 0;
-- Queries must repeat the condition. SQLite would take "> 0" for the start of their range, and read the whole log.
CREATE INDEX audit_events_by_position ON audit_events (position) WHERE position <> 0;
CREATE INDEX audit_events_unnumbered ON audit_events (at, id) WHERE position IS NULL;

-- On session.ended: the time by which all the session's access tokens have expired.
ALTER TABLE audit_events ADD COLUMN revoked_until BIGINT;
CREATE INDEX audit_events_revocations ON audit_events (revoked_until, id) WHERE revoked_until IS NOT NULL;

-- The log's first reader adds the only row. Until then no event is numbered.
CREATE TABLE audit_numbering (
    id            INTEGER PRIMARY KEY CHECK (id = 1),
    last_position BIGINT NOT NULL,
    numbered_from BIGINT NOT NULL, -- events older than this are never numbered
    history_until BIGINT NOT NULL  -- no event that stays without a number is newer than this
);

CREATE TABLE audit_webhooks (
    id              TEXT PRIMARY KEY, -- a hash of the URL, which may hold a secret
    position        BIGINT NOT NULL, -- events up to here have been delivered, stored or passed over
    claimed_until   BIGINT, -- set while a node makes the first tries of the events after position
    configured_at   BIGINT NOT NULL, -- when a node last had it in its config
    last_success_at BIGINT,
    last_failure_at BIGINT,
    last_error      TEXT
);

-- Deliveries that are slow or have failed. One that succeeds is deleted.
CREATE TABLE audit_deliveries (
    endpoint_id TEXT NOT NULL,
    event_id    TEXT NOT NULL,
    event_type  TEXT NOT NULL,
    body        TEXT NOT NULL,
    created_at  BIGINT NOT NULL,
    failures    INTEGER NOT NULL,
    next_try_at BIGINT, -- null once it has been given up
    last_try_at BIGINT,
    last_error  TEXT,
    PRIMARY KEY (endpoint_id, event_id)
);
CREATE INDEX audit_deliveries_due ON audit_deliveries (endpoint_id, next_try_at);
CREATE INDEX audit_deliveries_failed ON audit_deliveries (endpoint_id, created_at, event_id) WHERE failures > 0;
