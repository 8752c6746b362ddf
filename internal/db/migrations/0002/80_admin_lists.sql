-- One index serves the filters by realm, platform, risk and method, because on PostgreSQL
-- each further index slows every refresh. The expression is groupKey in internal/session.
-- "+ 0" makes it the only index that gives the order for which those lists ask.
CREATE INDEX sessions_by_group ON sessions (
    (realm || ' ' || platform || CASE WHEN risk_score > 0 THEN ' 1 ' ELSE ' 0 ' END || auth_method), (created_at + 0));
CREATE INDEX ended_sessions_by_group ON ended_sessions (
    (realm || ' ' || platform || CASE WHEN risk_score > 0 THEN ' 1 ' ELSE ' 0 ' END || auth_method), (created_at + 0));

-- The event of a sign-in is the commonest, so it needs no index to be found and does not pay for one.
CREATE INDEX audit_events_by_type ON audit_events (type, at) WHERE type <> 'session.created';

-- What the activity charts show, added up by the sweep once an hour is over.
CREATE TABLE session_tallies (
    tenant_id TEXT NOT NULL,   -- '' for all sessions together
    realm     TEXT NOT NULL,
    chart     TEXT NOT NULL,
    hour      BIGINT NOT NULL, -- when it began
    label     TEXT NOT NULL,   -- the method of a sign-in, or the reason of an end
    count     BIGINT NOT NULL,
    PRIMARY KEY (tenant_id, realm, chart, hour, label)
);
CREATE INDEX session_tallies_by_hour ON session_tallies (hour);

CREATE TABLE session_tally_progress (
    id            INTEGER PRIMARY KEY CHECK (id = 1),
    tallied_until BIGINT NOT NULL, -- session_tallies is complete before this hour
    revision      BIGINT NOT NULL  -- grows with each change, so that a count that was overtaken is not saved
);
INSERT INTO session_tally_progress (id, tallied_until, revision) VALUES (1, 0, 0);
