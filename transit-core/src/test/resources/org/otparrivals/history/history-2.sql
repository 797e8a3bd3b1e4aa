-- A dump of a database of format 2. It never changes: a new format gets a new file.
PRAGMA application_id = 1330925633;
PRAGMA user_version = 2;
BEGIN TRANSACTION;
CREATE TABLE report_blocks (
  first_time INTEGER NOT NULL,
  last_time INTEGER NOT NULL,
  reports INTEGER NOT NULL,
  packed BLOB NOT NULL);
INSERT INTO "report_blocks" VALUES(1772452800,1772452803,4,X'78016B78BF7A162F03232353892103E391034C8C8CCC49A5C5C62070D9D561875CEBEBC01BC107189818181918990ECF60D8C0C9C800011FECA10C072630634198031323130B1B501D0BC83C230606461606A0818C8E502D40612706C622A0B8354807009EA313DF');
CREATE TABLE stop_visits (
  known_at INTEGER NOT NULL,
  service_date TEXT NOT NULL,
  trip_id TEXT NOT NULL,
  start_seconds INTEGER NOT NULL,
  route_id TEXT NOT NULL,
  vehicle_id TEXT NOT NULL,
  stop_sequence INTEGER NOT NULL,
  stop_id TEXT NOT NULL,
  scheduled_arrival INTEGER NOT NULL,
  scheduled_departure INTEGER NOT NULL,
  arrival REAL,
  departure REAL,
  previous_stop_id TEXT,
  previous_scheduled_departure INTEGER,
  previous_departure REAL,
  inferred INTEGER NOT NULL DEFAULT 0,
  UNIQUE (service_date, trip_id, start_seconds, vehicle_id, stop_sequence));
INSERT INTO "stop_visits" VALUES(1772452840,'2026-03-02','t1',43000,'r','bus',2,'B',1772452800,1772452810,1772452812.25,NULL,'A',1772452600,1772452609.5,0);
CREATE INDEX stop_visits_by_time ON stop_visits (known_at);
CREATE INDEX report_blocks_by_time ON report_blocks (first_time, last_time);
COMMIT;
