-- Nodes of the previous release may still be running. Taking these locks first keeps
-- them from adding a row that a copy would miss, and from causing a deadlock late in the work.
LOCK TABLE users, tenants, members, sessions, ended_sessions, spent_tokens, audit_events;
