-- The previous release knows nothing of second factors or bound sessions, so a node of it
-- that is still running must stop working. It names the first of these columns whenever it
-- opens, checks or ends a session, and the second in the audit event of every change.
ALTER TABLE sessions RENAME COLUMN transient TO is_transient;
ALTER TABLE audit_events RENAME COLUMN detail TO details;
