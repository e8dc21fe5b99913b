-- Written by: python -m catalog.store.schema > db/schema.sql

CREATE TABLE meta (
  name TEXT NOT NULL,
  value TEXT NOT NULL,
  PRIMARY KEY (name)
);

CREATE TABLE classes (
  id INTEGER NOT NULL,
  n INTEGER NOT NULL,
  path_counts TEXT NOT NULL,
  signature TEXT NOT NULL,
  minimal_signature TEXT NOT NULL,
  maximal_signature TEXT NOT NULL,
  mean TEXT NOT NULL,
  mean_approx FLOAT NOT NULL,
  ifr BOOLEAN NOT NULL,
  systems INTEGER NOT NULL,
  "key" TEXT NOT NULL,
  formula TEXT NOT NULL,
  PRIMARY KEY (id)
);

CREATE TABLE systems (
  id INTEGER NOT NULL,
  label TEXT NOT NULL,
  "key" TEXT NOT NULL,
  n INTEGER NOT NULL,
  name TEXT,
  formula TEXT NOT NULL,
  min_paths TEXT NOT NULL,
  min_cuts TEXT NOT NULL,
  min_path_count INTEGER NOT NULL,
  min_cut_count INTEGER NOT NULL,
  dual TEXT NOT NULL,
  automorphisms INTEGER NOT NULL,
  graph_signature TEXT NOT NULL,
  self_dual BOOLEAN NOT NULL,
  series_parallel BOOLEAN NOT NULL,
  threshold BOOLEAN NOT NULL,
  path_counts TEXT NOT NULL,
  signature TEXT NOT NULL,
  minimal_signature TEXT NOT NULL,
  maximal_signature TEXT NOT NULL,
  mean TEXT NOT NULL,
  mean_approx FLOAT NOT NULL,
  ifr BOOLEAN NOT NULL,
  PRIMARY KEY (id),
  FOREIGN KEY(dual) REFERENCES systems (label)
);

CREATE UNIQUE INDEX systems_by_key ON systems ("key");

CREATE UNIQUE INDEX systems_by_label ON systems (label);

CREATE TABLE signatures (
  label TEXT NOT NULL,
  n INTEGER NOT NULL,
  signature TEXT NOT NULL,
  class INTEGER NOT NULL,
  PRIMARY KEY (label, n),
  FOREIGN KEY(label) REFERENCES systems (label),
  FOREIGN KEY(class) REFERENCES classes (id)
)
 WITHOUT ROWID;

CREATE INDEX signatures_by_class ON signatures (class);

CREATE TABLE components (
  label TEXT NOT NULL,
  component TEXT NOT NULL,
  birnbaum TEXT NOT NULL,
  barlow_proschan TEXT NOT NULL,
  PRIMARY KEY (label, component),
  FOREIGN KEY(label) REFERENCES systems (label)
)
 WITHOUT ROWID;

CREATE TABLE distortions (
  id INTEGER NOT NULL,
  terms TEXT NOT NULL,
  mean TEXT NOT NULL,
  mean_approx FLOAT NOT NULL,
  PRIMARY KEY (id)
);

CREATE TABLE repairs (
  label TEXT NOT NULL,
  policy TEXT NOT NULL,
  distortion INTEGER NOT NULL,
  PRIMARY KEY (label, policy),
  FOREIGN KEY(label) REFERENCES systems (label),
  FOREIGN KEY(distortion) REFERENCES distortions (id)
)
 WITHOUT ROWID;

CREATE TABLE diagrams (
  n INTEGER NOT NULL,
  model TEXT NOT NULL,
  stochastic_order TEXT NOT NULL,
  nodes INTEGER NOT NULL,
  edges INTEGER NOT NULL,
  pairs INTEGER NOT NULL,
  PRIMARY KEY (n, model, stochastic_order)
)
 WITHOUT ROWID;

CREATE TABLE covers (
  n INTEGER NOT NULL,
  model TEXT NOT NULL,
  stochastic_order TEXT NOT NULL,
  lower INTEGER NOT NULL,
  upper INTEGER NOT NULL,
  PRIMARY KEY (n, model, stochastic_order, lower, upper),
  FOREIGN KEY(lower) REFERENCES classes (id),
  FOREIGN KEY(upper) REFERENCES classes (id)
)
 WITHOUT ROWID;
