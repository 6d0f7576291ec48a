BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('v3.2.0.a');
CREATE TABLE studies (
	study_id INTEGER NOT NULL, 
	study_name VARCHAR(512) NOT NULL, 
	PRIMARY KEY (study_id)
);
INSERT INTO "studies" VALUES(1,'sweep_regularization');
CREATE TABLE study_directions (
	study_direction_id INTEGER NOT NULL, 
	direction VARCHAR(8) NOT NULL, 
	study_id INTEGER NOT NULL, 
	objective INTEGER NOT NULL, 
	PRIMARY KEY (study_direction_id), 
	UNIQUE (study_id, objective), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "study_directions" VALUES(1,'MINIMIZE',1,0);
CREATE TABLE study_system_attributes (
	study_system_attribute_id INTEGER NOT NULL, 
	study_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (study_system_attribute_id), 
	UNIQUE (study_id, "key"), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "study_system_attributes" VALUES(1,1,'study:metric_names','["cv/velocity_error"]');
CREATE TABLE study_user_attributes (
	study_user_attribute_id INTEGER NOT NULL, 
	study_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (study_user_attribute_id), 
	UNIQUE (study_id, "key"), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "study_user_attributes" VALUES(1,1,'format_version','1');
INSERT INTO "study_user_attributes" VALUES(2,1,'identity','{"search space": {"penalty.alpha2": "{\"name\": \"FloatDistribution\", \"attributes\": {\"step\": null, \"low\": 0.0001, \"high\": 100.0, \"log\": true}}", "penalty.beta2": "{\"name\": \"FloatDistribution\", \"attributes\": {\"step\": null, \"low\": 1e-08, \"high\": 0.1, \"log\": true}}"}, "dataset": "fb8b6aa5efac2e3a", "objective": ["cv/velocity_error"], "cross_validation.folds": 3, "material": "Material", "material.thickness": "2.0", "material.ice_density": "900.0", "material.ocean_density": "1027.0", "material.air_density": "1.2", "material.ocean_drag": "0.003", "material.air_drag": "0.001", "material.youngs_modulus": "6000000.0", "material.poisson_ratio": "0.3", "material.friction": "0.2", "network": "PaperNetwork", "network.width": "5", "network.depth": "2", "network.activation": "tanh", "penalty": "Penalty", "penalty.alpha1": "10000000000.0", "penalty.alpha2": "0.03", "penalty.beta1": "10000000000.0", "penalty.beta2": "1.5e-05", "optimizer": "LBFGS", "optimizer.updates": "4", "optimizer.history": "100", "training": "PaperTraining", "training.stress_iterations": "2", "training.velocity_iterations": "2", "training.distillation_iterations": "12", "training.relative": "False", "solver": "Solver", "solver.elements": "20", "solver.tolerance": "1e-09", "solver.max_iterations": "300", "seed": "0"}');
INSERT INTO "study_user_attributes" VALUES(3,1,'owner','{"host": "laptop", "pid": "6683", "mlflow.source.name": "rheoexp", "working_folder": "/project", "alive_at": "1798008267", "mlflow.user": "ice"}');
INSERT INTO "study_user_attributes" VALUES(4,1,'run_id','"860c3b887b9a45fd9a6cb8ef025fd611"');
CREATE TABLE trial_heartbeats (
	trial_heartbeat_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	heartbeat DATETIME NOT NULL, 
	PRIMARY KEY (trial_heartbeat_id), 
	UNIQUE (trial_id), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
CREATE TABLE trial_intermediate_values (
	trial_intermediate_value_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	step INTEGER NOT NULL, 
	intermediate_value FLOAT, 
	intermediate_value_type VARCHAR(7) NOT NULL, 
	PRIMARY KEY (trial_intermediate_value_id), 
	UNIQUE (trial_id, step), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_intermediate_values" VALUES(1,1,0,2.81299130536066879781e-02,'FINITE');
INSERT INTO "trial_intermediate_values" VALUES(2,1,1,2.04181710711564233518e-02,'FINITE');
INSERT INTO "trial_intermediate_values" VALUES(3,1,2,1.96109706275673437159e-02,'FINITE');
INSERT INTO "trial_intermediate_values" VALUES(4,2,0,4.00196099980033581644e-02,'FINITE');
INSERT INTO "trial_intermediate_values" VALUES(5,2,1,2.67880214342039076058e-02,'FINITE');
INSERT INTO "trial_intermediate_values" VALUES(6,2,2,2.44342361640123677257e-02,'FINITE');
CREATE TABLE trial_params (
	param_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	param_name VARCHAR(512), 
	param_value FLOAT, 
	distribution_json TEXT, 
	PRIMARY KEY (param_id), 
	UNIQUE (trial_id, param_name), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_params" VALUES(1,1,'penalty.alpha2',0.03,'{"name": "FloatDistribution", "attributes": {"step": null, "low": 0.0001, "high": 100.0, "log": true}}');
INSERT INTO "trial_params" VALUES(2,1,'penalty.beta2',1.5e-05,'{"name": "FloatDistribution", "attributes": {"step": null, "low": 1e-08, "high": 0.1, "log": true}}');
INSERT INTO "trial_params" VALUES(3,2,'penalty.alpha2',8.82486125651120403325e+01,'{"name": "FloatDistribution", "attributes": {"step": null, "low": 0.0001, "high": 100.0, "log": true}}');
INSERT INTO "trial_params" VALUES(4,2,'penalty.beta2',7.93568985087913e-06,'{"name": "FloatDistribution", "attributes": {"step": null, "low": 1e-08, "high": 0.1, "log": true}}');
CREATE TABLE trial_system_attributes (
	trial_system_attribute_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (trial_system_attribute_id), 
	UNIQUE (trial_id, "key"), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_system_attributes" VALUES(1,1,'fixed_params','{"penalty.alpha2": 0.03, "penalty.beta2": 1.5e-05}');
CREATE TABLE trial_user_attributes (
	trial_user_attribute_id INTEGER NOT NULL, 
	trial_id INTEGER, 
	"key" VARCHAR(512), 
	value_json TEXT, 
	PRIMARY KEY (trial_user_attribute_id), 
	UNIQUE (trial_id, "key"), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_user_attributes" VALUES(1,1,'run_id','"299589dfdace435caf44a2bfe8da4d5f"');
INSERT INTO "trial_user_attributes" VALUES(2,1,'folds','[0.028129913053606688, 0.020418171071156423, 0.019610970627567344]');
INSERT INTO "trial_user_attributes" VALUES(3,1,'roughness','0.5000335489304688');
INSERT INTO "trial_user_attributes" VALUES(4,1,'nonlinearity','0.4521042502570983');
INSERT INTO "trial_user_attributes" VALUES(5,2,'run_id','"6d23e815ea0944d4a5ed54b20f225551"');
INSERT INTO "trial_user_attributes" VALUES(6,2,'folds','[0.04001960999800336, 0.026788021434203908, 0.024434236164012368]');
INSERT INTO "trial_user_attributes" VALUES(7,2,'roughness','3.7412598506700234e-07');
INSERT INTO "trial_user_attributes" VALUES(8,2,'nonlinearity','1.6781031390579611e-06');
CREATE TABLE trial_values (
	trial_value_id INTEGER NOT NULL, 
	trial_id INTEGER NOT NULL, 
	objective INTEGER NOT NULL, 
	value FLOAT, 
	value_type VARCHAR(7) NOT NULL, 
	PRIMARY KEY (trial_value_id), 
	UNIQUE (trial_id, objective), 
	FOREIGN KEY(trial_id) REFERENCES trials (trial_id)
);
INSERT INTO "trial_values" VALUES(1,1,0,1.96109706275673437159e-02,'FINITE');
INSERT INTO "trial_values" VALUES(2,2,0,2.44342361640123677257e-02,'FINITE');
CREATE TABLE trials (
	trial_id INTEGER NOT NULL, 
	number INTEGER, 
	study_id INTEGER, 
	state VARCHAR(8) NOT NULL, 
	datetime_start DATETIME, 
	datetime_complete DATETIME, 
	PRIMARY KEY (trial_id), 
	FOREIGN KEY(study_id) REFERENCES studies (study_id)
);
INSERT INTO "trials" VALUES(1,0,1,'COMPLETE','2026-12-23 06:44:39.120117','2026-12-23 06:45:30.592670');
INSERT INTO "trials" VALUES(2,1,1,'COMPLETE','2026-12-23 06:44:39.241390','2026-12-23 06:45:30.900659');
CREATE TABLE version_info (
	version_info_id INTEGER NOT NULL, 
	schema_version INTEGER, 
	library_version VARCHAR(256), 
	PRIMARY KEY (version_info_id), 
	CHECK (version_info_id=1)
);
INSERT INTO "version_info" VALUES(1,12,'5.0.0');
CREATE UNIQUE INDEX ix_studies_study_name ON studies (study_name);
CREATE INDEX ix_trials_study_id ON trials (study_id);
COMMIT;
