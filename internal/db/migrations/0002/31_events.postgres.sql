-- Nodes of the previous release may still be writing events, which must be
-- numbered like any others. The rows that exist keep their 0.
ALTER TABLE audit_events ALTER COLUMN position DROP DEFAULT;
