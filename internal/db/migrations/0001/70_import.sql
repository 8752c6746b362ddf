-- What an import has brought over. It outlives the rows that it names, so that
-- a later import does not bring back what was removed here.
CREATE TABLE imported_rows (
    kind   TEXT NOT NULL,
    id     TEXT NOT NULL,
    realm  TEXT NOT NULL,
    digest BIGINT NOT NULL, -- of the values that can change, as they were imported
    PRIMARY KEY (kind, id)
);
