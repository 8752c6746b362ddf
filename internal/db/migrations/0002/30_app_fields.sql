-- The app's own fields, as one JSON object. NULL is none.
ALTER TABLE users ADD COLUMN app_fields TEXT;
ALTER TABLE sessions ADD COLUMN app_fields TEXT;
ALTER TABLE ended_sessions ADD COLUMN app_fields TEXT;
