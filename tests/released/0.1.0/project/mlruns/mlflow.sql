BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('f4a9b2c7d1e6');
CREATE TABLE "assessments" (
	assessment_id VARCHAR(50) NOT NULL, 
	trace_id VARCHAR(50) NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	assessment_type VARCHAR(20) NOT NULL, 
	value TEXT NOT NULL, 
	error TEXT, 
	created_timestamp BIGINT NOT NULL, 
	last_updated_timestamp BIGINT NOT NULL, 
	source_type VARCHAR(50) NOT NULL, 
	source_id VARCHAR(250), 
	run_id VARCHAR(32), 
	span_id VARCHAR(50), 
	rationale TEXT, 
	overrides VARCHAR(50), 
	valid BOOLEAN NOT NULL, 
	assessment_metadata TEXT, 
	experiment_id INTEGER, 
	trace_timestamp_ms BIGINT, 
	aggregate_value FLOAT, 
	is_numeric_value BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT assessments_pk PRIMARY KEY (assessment_id), 
	CONSTRAINT fk_assessments_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE budget_policies (
	budget_policy_id VARCHAR(36) NOT NULL, 
	budget_unit VARCHAR(32) NOT NULL, 
	budget_amount FLOAT NOT NULL, 
	duration_unit VARCHAR(32) NOT NULL, 
	duration_value INTEGER NOT NULL, 
	target_scope VARCHAR(32) NOT NULL, 
	budget_action VARCHAR(32) NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, target_value VARCHAR(255), 
	CONSTRAINT budget_policies_pk PRIMARY KEY (budget_policy_id)
);
CREATE TABLE "datasets" (
	dataset_uuid VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(500) NOT NULL, 
	digest VARCHAR(36) NOT NULL, 
	dataset_source_type VARCHAR(36) NOT NULL, 
	dataset_source TEXT NOT NULL, 
	dataset_schema TEXT, 
	dataset_profile TEXT, 
	CONSTRAINT dataset_pk PRIMARY KEY (experiment_id, name, digest), 
	CONSTRAINT fk_datasets_experiment_id_experiments FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE endpoint_bindings (
	endpoint_id VARCHAR(36) NOT NULL, 
	resource_type VARCHAR(50) NOT NULL, 
	resource_id VARCHAR(255) NOT NULL, 
	created_at BIGINT NOT NULL, 
	created_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), display_name VARCHAR(255), 
	CONSTRAINT endpoint_bindings_pk PRIMARY KEY (endpoint_id, resource_type, resource_id), 
	CONSTRAINT fk_endpoint_bindings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE endpoint_model_mappings (
	mapping_id VARCHAR(36) NOT NULL, 
	endpoint_id VARCHAR(36) NOT NULL, 
	model_definition_id VARCHAR(36) NOT NULL, 
	weight FLOAT NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, linkage_type VARCHAR(64) DEFAULT 'PRIMARY' NOT NULL, fallback_order INTEGER, 
	CONSTRAINT endpoint_model_mappings_pk PRIMARY KEY (mapping_id), 
	CONSTRAINT fk_endpoint_model_mappings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, 
	CONSTRAINT fk_endpoint_model_mappings_model_definition_id FOREIGN KEY(model_definition_id) REFERENCES model_definitions (model_definition_id)
);
CREATE TABLE endpoint_tags (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	endpoint_id VARCHAR(36) NOT NULL, 
	CONSTRAINT endpoint_tag_pk PRIMARY KEY ("key", endpoint_id), 
	CONSTRAINT fk_endpoint_tags_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE "endpoints" (
	endpoint_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255), 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	routing_strategy VARCHAR(64), 
	fallback_config_json TEXT, 
	experiment_id INTEGER, 
	usage_tracking BOOLEAN DEFAULT '0' NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT endpoints_pk PRIMARY KEY (endpoint_id), 
	CONSTRAINT fk_endpoints_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE SET NULL, 
	CONSTRAINT uq_endpoints_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE entity_associations (
	association_id VARCHAR(36) NOT NULL, 
	source_type VARCHAR(36) NOT NULL, 
	source_id VARCHAR(36) NOT NULL, 
	destination_type VARCHAR(36) NOT NULL, 
	destination_id VARCHAR(36) NOT NULL, 
	created_time BIGINT, 
	CONSTRAINT entity_associations_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
CREATE TABLE "evaluation_dataset_records" (
	dataset_record_id VARCHAR(36) NOT NULL, 
	dataset_id VARCHAR(36) NOT NULL, 
	inputs JSON NOT NULL, 
	expectations JSON, 
	tags JSON, 
	source JSON, 
	source_id VARCHAR(36), 
	source_type VARCHAR(255), 
	created_time BIGINT, 
	last_update_time BIGINT, 
	created_by VARCHAR(255), 
	last_updated_by VARCHAR(255), 
	input_hash VARCHAR(64) NOT NULL, outputs JSON, 
	CONSTRAINT evaluation_dataset_records_pk PRIMARY KEY (dataset_record_id), 
	CONSTRAINT fk_evaluation_dataset_records_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE, 
	CONSTRAINT unique_dataset_input UNIQUE (dataset_id, input_hash)
);
CREATE TABLE evaluation_dataset_tags (
	dataset_id VARCHAR(36) NOT NULL, 
	"key" VARCHAR(255) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT evaluation_dataset_tags_pk PRIMARY KEY (dataset_id, "key"), 
	CONSTRAINT fk_evaluation_dataset_tags_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE
);
CREATE TABLE "evaluation_datasets" (
	dataset_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	schema TEXT, 
	profile TEXT, 
	digest VARCHAR(64), 
	created_time BIGINT, 
	last_update_time BIGINT, 
	created_by VARCHAR(255), 
	last_updated_by VARCHAR(255), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT evaluation_datasets_pk PRIMARY KEY (dataset_id)
);
CREATE TABLE "experiment_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	experiment_id INTEGER NOT NULL, 
	CONSTRAINT experiment_tag_pk PRIMARY KEY ("key", experiment_id), 
	FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
INSERT INTO "experiment_tags" VALUES('mlflow.experimentKind','custom_model_development',1);
CREATE TABLE "experiments" (
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	artifact_location VARCHAR(256), 
	lifecycle_stage VARCHAR(32), 
	creation_time BIGINT, 
	last_update_time BIGINT, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT experiment_pk PRIMARY KEY (experiment_id), 
	CONSTRAINT experiments_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT uq_experiments_workspace_name UNIQUE (workspace, name)
);
INSERT INTO "experiments" VALUES(0,'Default','/project/mlruns/0','active',1798008235945,1798008235945,'default');
INSERT INTO "experiments" VALUES(1,'rheoexp','file:///project/mlruns/artifacts','active',1798008235961,1798008235961,'default');
CREATE TABLE guardrail_configs (
	endpoint_id VARCHAR(36) NOT NULL, 
	guardrail_id VARCHAR(36) NOT NULL, 
	execution_order INTEGER, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT guardrail_configs_pk PRIMARY KEY (endpoint_id, guardrail_id), 
	CONSTRAINT fk_guardrail_configs_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, 
	CONSTRAINT fk_guardrail_configs_guardrail_id FOREIGN KEY(guardrail_id) REFERENCES guardrails (guardrail_id) ON DELETE CASCADE
);
CREATE TABLE guardrails (
	guardrail_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	scorer_version INTEGER NOT NULL, 
	stage VARCHAR(32) NOT NULL, 
	action VARCHAR(32) NOT NULL, 
	action_endpoint_id VARCHAR(36), 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT guardrails_pk PRIMARY KEY (guardrail_id), 
	CONSTRAINT fk_guardrails_scorer_version FOREIGN KEY(scorer_id, scorer_version) REFERENCES scorer_versions (scorer_id, scorer_version), 
	CONSTRAINT fk_guardrails_action_endpoint_id FOREIGN KEY(action_endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE SET NULL
);
CREATE TABLE input_tags (
	input_uuid VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	value VARCHAR(500) NOT NULL, 
	CONSTRAINT input_tags_pk PRIMARY KEY (input_uuid, name)
);
CREATE TABLE inputs (
	input_uuid VARCHAR(36) NOT NULL, 
	source_type VARCHAR(36) NOT NULL, 
	source_id VARCHAR(36) NOT NULL, 
	destination_type VARCHAR(36) NOT NULL, 
	destination_id VARCHAR(36) NOT NULL, step BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT inputs_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
CREATE TABLE issue_categories (
	issue_id VARCHAR(36) NOT NULL, 
	category_hash VARCHAR(64) NOT NULL, 
	category TEXT NOT NULL, 
	CONSTRAINT issue_categories_pk PRIMARY KEY (issue_id, category_hash), 
	CONSTRAINT fk_issue_categories_issue_id FOREIGN KEY(issue_id) REFERENCES issues (issue_id) ON DELETE CASCADE
);
CREATE TABLE issues (
	issue_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	description TEXT NOT NULL, 
	status VARCHAR(50) NOT NULL, 
	severity VARCHAR(50), 
	root_causes TEXT, 
	source_run_id VARCHAR(32), 
	categories TEXT, 
	created_timestamp BIGINT NOT NULL, 
	last_updated_timestamp BIGINT NOT NULL, 
	created_by VARCHAR(255), last_seen_timestamp BIGINT, last_updated_by VARCHAR(255), metadata TEXT, 
	CONSTRAINT issues_pk PRIMARY KEY (issue_id), 
	CONSTRAINT fk_issues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT fk_issues_source_run_id FOREIGN KEY(source_run_id) REFERENCES runs (run_uuid) ON DELETE SET NULL
);
CREATE TABLE job_locks (
	lock_key VARCHAR(255) NOT NULL, 
	job_id VARCHAR(36) NOT NULL, 
	acquired_at BIGINT NOT NULL, 
	CONSTRAINT job_locks_pk PRIMARY KEY (lock_key), 
	CONSTRAINT fk_job_locks_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
CREATE TABLE "jobs" (
	id VARCHAR(36) NOT NULL, 
	creation_time BIGINT NOT NULL, 
	job_name VARCHAR(500) NOT NULL, 
	params TEXT NOT NULL, 
	timeout FLOAT, 
	status INTEGER NOT NULL, 
	result TEXT, 
	retry_count INTEGER NOT NULL, 
	last_update_time BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, status_details JSON, creator VARCHAR(255), executor_backend VARCHAR(255), lease_expires_at BIGINT, status_message TEXT, progress JSON, progress_updated_at BIGINT, token_hash VARCHAR(64), scoped_permissions JSON, next_attempt_at BIGINT, 
	CONSTRAINT jobs_pk PRIMARY KEY (id)
);
CREATE TABLE label_schemas (
	schema_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	type VARCHAR(16) NOT NULL, 
	instruction TEXT, 
	enable_comment BOOLEAN DEFAULT '0' NOT NULL, 
	input_type VARCHAR(32) NOT NULL, 
	input_config TEXT NOT NULL, 
	created_by VARCHAR(255), 
	created_time BIGINT NOT NULL, 
	last_update_time BIGINT NOT NULL, 
	is_default BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT label_schemas_pk PRIMARY KEY (schema_id), 
	CONSTRAINT fk_label_schemas_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT uq_label_schemas_exp_name UNIQUE (experiment_id, name)
);
CREATE TABLE "latest_metrics" (
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT NOT NULL, 
	timestamp BIGINT, 
	step BIGINT NOT NULL, 
	is_nan BOOLEAN NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT latest_metric_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), 
	CHECK (is_nan IN (0, 1))
);
INSERT INTO "latest_metrics" VALUES('stress_misfit/A0.85',4.09799337245938488649e+01,1798008243280,4,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_misfit/A0.85',1.36969503639743968997e-02,1798008243280,4,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('stress_misfit/A0.9',4.70743108636216511797e+00,1798008243458,4,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_misfit/A0.9',2.84417072533500216169e-03,1798008243458,4,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_error',1.20697353090838521011e-02,1798008245629,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_error/max',1.69034245927524862107e-02,1798008245629,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_error/A0.85',1.49093776935939666822e-02,1798008245629,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_error/A0.9',9.2300929245737409895e-03,1798008245629,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_misfit',1.65764179532512656578e-02,1798008245629,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('stress_misfit',4.53479290211914047841e+01,1798008245629,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('nonlinearity',4.91441716259360394936e-01,1798008245629,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('roughness',6.18582560233807088323e-01,1798008245629,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('viscosity_decades',1.14570169248207309742e+00,1798008245629,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('seconds/training',1.67295653599990146176e+00,1798008245629,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('stress_step/stress_misfit/A0.85',1.1884320177221944448e+01,1798008245635,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_misfit/A0.85',1.90570413070627817098e-02,1798008245635,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_error/A0.85',2.58822845202441725875e-02,1798008245635,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('stress_step/stress_misfit/A0.9',4.0945074317964049726e+00,1798008245636,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_misfit/A0.9',3.07898901217939623825e-03,1798008245636,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_error/A0.9',1.03756686908152429005e-02,1798008245636,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_step/stress_misfit/A0.85',4.09799337245938488649e+01,1798008245636,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_misfit/A0.85',1.36969503639743968997e-02,1798008245636,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_error/A0.85',1.48867904545266580701e-02,1798008245636,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_step/stress_misfit/A0.9',4.70743108636216511797e+00,1798008245644,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_misfit/A0.9',2.84417072533500216169e-03,1798008245644,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_error/A0.9',9.15840919126819502649e-03,1798008245644,0,0,'5ba674069fef42ba84743b77f83cb810');
INSERT INTO "latest_metrics" VALUES('cv/error_after_fold_0',2.81299130536066879781e-02,1798008321507,0,0,'299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "latest_metrics" VALUES('cv/error_after_fold_1',2.04181710711564233518e-02,1798008323198,0,0,'299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "latest_metrics" VALUES('cv/error_after_fold_2',1.96109706275673437159e-02,1798008324821,0,0,'299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "latest_metrics" VALUES('cv/velocity_error',1.96109706275673437159e-02,1798008324823,0,0,'299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "latest_metrics" VALUES('nonlinearity',4.52104250257098272403e-01,1798008324836,0,0,'299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "latest_metrics" VALUES('roughness',5.00033548930468807469e-01,1798008324836,0,0,'299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "latest_metrics" VALUES('viscosity_decades',1.05683473509246983468e+00,1798008324836,0,0,'299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "latest_metrics" VALUES('cv/error_after_fold_0',4.00196099980033581644e-02,1798008327769,0,0,'6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "latest_metrics" VALUES('cv/error_after_fold_1',2.67880214342039076058e-02,1798008328845,0,0,'6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "latest_metrics" VALUES('cv/error_after_fold_2',2.44342361640123677257e-02,1798008330040,0,0,'6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "latest_metrics" VALUES('cv/velocity_error',2.44342361640123677257e-02,1798008330041,0,0,'6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "latest_metrics" VALUES('nonlinearity',1.67810313905796111761e-06,1798008330043,0,0,'6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "latest_metrics" VALUES('roughness',3.74125985067002340641e-07,1798008330043,0,0,'6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "latest_metrics" VALUES('viscosity_decades',7.15069536489935209111e-01,1798008330043,0,0,'6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "latest_metrics" VALUES('sweep/complete',2.0,1798008330966,0,0,'860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "latest_metrics" VALUES('stress_misfit/A0.85',4.29726763103301081505e+01,1798008338120,4,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_misfit/A0.85',1.37609105078953103395e-02,1798008338120,4,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('stress_misfit/A0.9',8.01450827811756383312e+00,1798008338867,4,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_misfit/A0.9',2.17626327398137047255e-03,1798008338867,4,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_error',1.08515848394566249285e-02,1798008343492,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('stress_misfit/A0.85',4.09799337245938488649e+01,1798008338029,4,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_misfit/A0.85',1.36969503639743968997e-02,1798008338029,4,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('stress_misfit/A0.9',4.70743108636216511797e+00,1798008338676,4,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_misfit/A0.9',2.84417072533500216169e-03,1798008338676,4,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_error',1.20697353090838521011e-02,1798008343517,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_error/max',1.70573221305364425282e-02,1798008343576,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_error/A0.85',1.47746288259439483708e-02,1798008343576,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_error/A0.9',6.92854085296929714937e-03,1798008343576,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_misfit',1.59566620437093589779e-02,1798008343576,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('stress_misfit',5.04580204130156602122e+01,1798008343576,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('nonlinearity',5.32140440715570650631e-01,1798008343576,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('roughness',6.42321353130947514387e-01,1798008343576,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('viscosity_decades',1.1101734545529251541e+00,1798008343576,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('seconds/training',2.32515689599995312164e+00,1798008343576,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('stress_step/stress_misfit/A0.85',1.18821227687600163848e+01,1798008343577,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_misfit/A0.85',1.93995948265158618672e-02,1798008343577,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_error/A0.85',2.61605418470245952577e-02,1798008343577,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('stress_step/stress_misfit/A0.9',4.0218250265721531278e+00,1798008343579,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_misfit/A0.9',3.04960661832405456259e-03,1798008343579,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_error/A0.9',1.04948999096597661573e-02,1798008343579,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_step/stress_misfit/A0.85',4.29726763103301081505e+01,1798008343589,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_misfit/A0.85',1.37609105078953103395e-02,1798008343589,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_error/A0.85',1.47719722012538082905e-02,1798008343589,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_step/stress_misfit/A0.9',8.01450827811756383312e+00,1798008343591,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_misfit/A0.9',2.17626327398137047255e-03,1798008343591,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_error/A0.9',6.93447034272150902856e-03,1798008343591,0,0,'57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "latest_metrics" VALUES('velocity_error/max',1.69034245927524862107e-02,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_error/A0.85',1.49093776935939666822e-02,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_error/A0.9',9.2300929245737409895e-03,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_misfit',1.65764179532512656578e-02,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('stress_misfit',4.53479290211914047841e+01,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('nonlinearity',4.91441716259360394936e-01,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('roughness',6.18582560233807088323e-01,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('viscosity_decades',1.14570169248207309742e+00,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('seconds/training',2.28185946300004616205e+00,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('stress_step/stress_misfit/A0.85',1.1884320177221944448e+01,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_misfit/A0.85',1.90570413070627817098e-02,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_error/A0.85',2.58822845202441725875e-02,1798008343628,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('stress_step/stress_misfit/A0.9',4.0945074317964049726e+00,1798008343629,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_misfit/A0.9',3.07898901217939623825e-03,1798008343629,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_error/A0.9',1.03756686908152429005e-02,1798008343629,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_step/stress_misfit/A0.85',4.09799337245938488649e+01,1798008343631,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_misfit/A0.85',1.36969503639743968997e-02,1798008343631,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_error/A0.85',1.48867904545266580701e-02,1798008343631,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_step/stress_misfit/A0.9',4.70743108636216511797e+00,1798008343632,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_misfit/A0.9',2.84417072533500216169e-03,1798008343632,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_error/A0.9',9.15840919126819502649e-03,1798008343632,0,0,'b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "latest_metrics" VALUES('stress_misfit/A0.85',1.23723107579469022705e+01,1798008361781,4,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_misfit/A0.85',2.56610612925628825409e-02,1798008361781,4,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('stress_misfit/A0.9',4.07143528294799850186e+00,1798008361999,4,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_misfit/A0.9',3.03632223653159611168e-03,1798008361999,4,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_error',1.93115689783145069724e-02,1798008362521,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_error/max',5.09806918589844823563e-02,1798008362521,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_error/A0.85',2.81059985577553905766e-02,1798008362521,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_error/A0.9',1.05171393988736216335e-02,1798008362521,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_misfit',2.89703683542522905103e-02,1798008362521,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('stress_misfit',16.4446004209695,1798008362521,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('nonlinearity',2.92271826181233871592e-15,1798008362521,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('roughness',6.30062945933711829544e-16,1798008362521,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('viscosity_decades',7.49692980681770371198e-01,1798008362521,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('seconds/training',9.14190168000004632631e-01,1798008362521,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('stress_step/stress_misfit/A0.85',1.23743597527489601617e+01,1798008362522,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_misfit/A0.85',2.55198275312767362821e-02,1798008362522,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_error/A0.85',2.83394015415010143421e-02,1798008362522,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('stress_step/stress_misfit/A0.9',4.07573279917801212235e+00,1798008362527,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_misfit/A0.9',3.00191622907747040702e-03,1798008362527,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('stress_step/velocity_error/A0.9',1.03831260505729151139e-02,1798008362527,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_step/stress_misfit/A0.85',1.23723107579469022705e+01,1798008362528,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_misfit/A0.85',2.56610612925628825409e-02,1798008362528,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_error/A0.85',2.82521825565857469253e-02,1798008362528,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_step/stress_misfit/A0.9',4.07143528294799850186e+00,1798008362531,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_misfit/A0.9',3.03632223653159611168e-03,1798008362531,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('velocity_step/velocity_error/A0.9',1.04807523049456775138e-02,1798008362531,0,0,'ad714338b78e4999844298a4031bd4b8');
INSERT INTO "latest_metrics" VALUES('sweep/pruned',0.0,1798008331040,0,0,'860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "latest_metrics" VALUES('sweep/fail',0.0,1798008331040,0,0,'860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "latest_metrics" VALUES('best/penalty.alpha2',0.03,1798008372332,0,0,'860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "latest_metrics" VALUES('best/penalty.beta2',1.5e-05,1798008372369,0,0,'860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "latest_metrics" VALUES('cv/velocity_error',1.96109706275673437159e-02,1798008372375,0,0,'860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "latest_metrics" VALUES('sweep/first_error',1.96109706275673437159e-02,1798008372380,0,0,'860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "latest_metrics" VALUES('sweep/gain',0.0,1798008372380,0,0,'860c3b887b9a45fd9a6cb8ef025fd611');
CREATE TABLE logged_model_metrics (
	model_id VARCHAR(36) NOT NULL, 
	metric_name VARCHAR(500) NOT NULL, 
	metric_timestamp_ms BIGINT NOT NULL, 
	metric_step BIGINT NOT NULL, 
	metric_value FLOAT, 
	experiment_id INTEGER NOT NULL, 
	run_id VARCHAR(32) NOT NULL, 
	dataset_uuid VARCHAR(36), 
	dataset_name VARCHAR(500), 
	dataset_digest VARCHAR(36), 
	CONSTRAINT logged_model_metrics_pk PRIMARY KEY (model_id, metric_name, metric_timestamp_ms, metric_step, run_id), 
	CONSTRAINT fk_logged_model_metrics_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_metrics_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE, 
	CONSTRAINT fk_logged_model_metrics_run_id FOREIGN KEY(run_id) REFERENCES runs (run_uuid) ON DELETE CASCADE
);
CREATE TABLE logged_model_params (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	param_key VARCHAR(255) NOT NULL, 
	param_value TEXT NOT NULL, 
	CONSTRAINT logged_model_params_pk PRIMARY KEY (model_id, param_key), 
	CONSTRAINT fk_logged_model_params_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_params_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_model_tags (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	tag_key VARCHAR(255) NOT NULL, 
	tag_value TEXT NOT NULL, 
	CONSTRAINT logged_model_tags_pk PRIMARY KEY (model_id, tag_key), 
	CONSTRAINT fk_logged_model_tags_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_tags_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_models (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(500) NOT NULL, 
	artifact_location VARCHAR(1000) NOT NULL, 
	creation_timestamp_ms BIGINT NOT NULL, 
	last_updated_timestamp_ms BIGINT NOT NULL, 
	status INTEGER NOT NULL, 
	lifecycle_stage VARCHAR(32), 
	model_type VARCHAR(500), 
	source_run_id VARCHAR(32), 
	status_message VARCHAR(1000), 
	CONSTRAINT logged_models_pk PRIMARY KEY (model_id), 
	CONSTRAINT logged_models_lifecycle_stage_check CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT fk_logged_models_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE mcp_access_endpoints (
	id VARCHAR(36) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	server_name VARCHAR(256) NOT NULL, 
	server_version VARCHAR(128), 
	server_alias VARCHAR(256), 
	url VARCHAR(2048) NOT NULL, 
	transport_type VARCHAR(32) DEFAULT 'streamable-http' NOT NULL, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_access_endpoints_pk PRIMARY KEY (id), 
	CONSTRAINT mcp_access_endpoints_server_fkey FOREIGN KEY(workspace, server_name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_aliases (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	alias VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	CONSTRAINT mcp_server_aliases_pk PRIMARY KEY (workspace, name, alias), 
	CONSTRAINT mcp_server_aliases_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT mcp_server_tags_pk PRIMARY KEY (workspace, name, "key"), 
	CONSTRAINT mcp_server_tags_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_version_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT mcp_server_version_tags_pk PRIMARY KEY (workspace, name, version, "key"), 
	CONSTRAINT mcp_server_version_tags_version_fkey FOREIGN KEY(workspace, name, version) REFERENCES mcp_server_versions (workspace, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_versions (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	version_major INTEGER NOT NULL, 
	version_minor INTEGER NOT NULL, 
	version_patch INTEGER NOT NULL, 
	version_prerelease_sort_key VARCHAR(512) NOT NULL, 
	server_json JSON NOT NULL, 
	status VARCHAR(20) DEFAULT 'draft' NOT NULL, 
	tools JSON, 
	source VARCHAR(512), 
	connect_options JSON, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_server_versions_pk PRIMARY KEY (workspace, name, version), 
	CONSTRAINT mcp_server_versions_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_servers (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	display_name VARCHAR(256), 
	description TEXT, 
	icons JSON, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_servers_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE "metrics" (
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT NOT NULL, 
	timestamp BIGINT NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	step BIGINT DEFAULT '0' NOT NULL, 
	is_nan BOOLEAN DEFAULT '0' NOT NULL, 
	CONSTRAINT metric_pk PRIMARY KEY ("key", timestamp, step, run_uuid, value, is_nan), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), 
	CHECK (is_nan IN (0, 1))
);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.26946888959849228943e+01,1798008243076,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',2.96243514005462386939e-02,1798008243113,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.1901215815424095012e+01,1798008243151,'5ba674069fef42ba84743b77f83cb810',1,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.93805146986377047069e-02,1798008243151,'5ba674069fef42ba84743b77f83cb810',1,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.1884320177221944448e+01,1798008243175,'5ba674069fef42ba84743b77f83cb810',2,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.90570413070627817098e-02,1798008243180,'5ba674069fef42ba84743b77f83cb810',2,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',23.3750558001342,1798008243236,'5ba674069fef42ba84743b77f83cb810',3,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.43060233898682914732e-02,1798008243236,'5ba674069fef42ba84743b77f83cb810',3,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',4.09799337245938488649e+01,1798008243280,'5ba674069fef42ba84743b77f83cb810',4,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.36969503639743968997e-02,1798008243280,'5ba674069fef42ba84743b77f83cb810',4,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.07025201032727057537e+00,1798008243286,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.00704357845198557222e-03,1798008243286,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.06908027742800459947e+00,1798008243326,'5ba674069fef42ba84743b77f83cb810',1,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.0634957206088732004e-03,1798008243326,'5ba674069fef42ba84743b77f83cb810',1,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.0945074317964049726e+00,1798008243354,'5ba674069fef42ba84743b77f83cb810',2,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.07898901217939623825e-03,1798008243354,'5ba674069fef42ba84743b77f83cb810',2,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.07387904083764063045e+00,1798008243419,'5ba674069fef42ba84743b77f83cb810',3,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',2.96337515773442260885e-03,1798008243419,'5ba674069fef42ba84743b77f83cb810',3,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.70743108636216511797e+00,1798008243458,'5ba674069fef42ba84743b77f83cb810',4,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',2.84417072533500216169e-03,1798008243458,'5ba674069fef42ba84743b77f83cb810',4,0);
INSERT INTO "metrics" VALUES('velocity_error',1.20697353090838521011e-02,1798008245629,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_error/max',1.69034245927524862107e-02,1798008245629,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_error/A0.85',1.49093776935939666822e-02,1798008245629,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_error/A0.9',9.2300929245737409895e-03,1798008245629,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit',1.65764179532512656578e-02,1798008245629,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('stress_misfit',4.53479290211914047841e+01,1798008245629,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('nonlinearity',4.91441716259360394936e-01,1798008245629,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('roughness',6.18582560233807088323e-01,1798008245629,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('viscosity_decades',1.14570169248207309742e+00,1798008245629,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('seconds/training',1.67295653599990146176e+00,1798008245629,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('stress_step/stress_misfit/A0.85',1.1884320177221944448e+01,1798008245635,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_misfit/A0.85',1.90570413070627817098e-02,1798008245635,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_error/A0.85',2.58822845202441725875e-02,1798008245635,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('stress_step/stress_misfit/A0.9',4.0945074317964049726e+00,1798008245636,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_misfit/A0.9',3.07898901217939623825e-03,1798008245636,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_error/A0.9',1.03756686908152429005e-02,1798008245636,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_step/stress_misfit/A0.85',4.09799337245938488649e+01,1798008245636,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_misfit/A0.85',1.36969503639743968997e-02,1798008245636,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_error/A0.85',1.48867904545266580701e-02,1798008245636,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_step/stress_misfit/A0.9',4.70743108636216511797e+00,1798008245644,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_misfit/A0.9',2.84417072533500216169e-03,1798008245644,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_error/A0.9',9.15840919126819502649e-03,1798008245644,'5ba674069fef42ba84743b77f83cb810',0,0);
INSERT INTO "metrics" VALUES('cv/error_after_fold_0',2.81299130536066879781e-02,1798008321507,'299589dfdace435caf44a2bfe8da4d5f',0,0);
INSERT INTO "metrics" VALUES('cv/error_after_fold_1',2.04181710711564233518e-02,1798008323198,'299589dfdace435caf44a2bfe8da4d5f',0,0);
INSERT INTO "metrics" VALUES('cv/error_after_fold_2',1.96109706275673437159e-02,1798008324821,'299589dfdace435caf44a2bfe8da4d5f',0,0);
INSERT INTO "metrics" VALUES('cv/velocity_error',1.96109706275673437159e-02,1798008324823,'299589dfdace435caf44a2bfe8da4d5f',0,0);
INSERT INTO "metrics" VALUES('nonlinearity',4.52104250257098272403e-01,1798008324836,'299589dfdace435caf44a2bfe8da4d5f',0,0);
INSERT INTO "metrics" VALUES('roughness',5.00033548930468807469e-01,1798008324836,'299589dfdace435caf44a2bfe8da4d5f',0,0);
INSERT INTO "metrics" VALUES('viscosity_decades',1.05683473509246983468e+00,1798008324836,'299589dfdace435caf44a2bfe8da4d5f',0,0);
INSERT INTO "metrics" VALUES('cv/error_after_fold_0',4.00196099980033581644e-02,1798008327769,'6d23e815ea0944d4a5ed54b20f225551',0,0);
INSERT INTO "metrics" VALUES('cv/error_after_fold_1',2.67880214342039076058e-02,1798008328845,'6d23e815ea0944d4a5ed54b20f225551',0,0);
INSERT INTO "metrics" VALUES('cv/error_after_fold_2',2.44342361640123677257e-02,1798008330040,'6d23e815ea0944d4a5ed54b20f225551',0,0);
INSERT INTO "metrics" VALUES('cv/velocity_error',2.44342361640123677257e-02,1798008330041,'6d23e815ea0944d4a5ed54b20f225551',0,0);
INSERT INTO "metrics" VALUES('nonlinearity',1.67810313905796111761e-06,1798008330043,'6d23e815ea0944d4a5ed54b20f225551',0,0);
INSERT INTO "metrics" VALUES('roughness',3.74125985067002340641e-07,1798008330043,'6d23e815ea0944d4a5ed54b20f225551',0,0);
INSERT INTO "metrics" VALUES('viscosity_decades',7.15069536489935209111e-01,1798008330043,'6d23e815ea0944d4a5ed54b20f225551',0,0);
INSERT INTO "metrics" VALUES('sweep/complete',2.0,1798008330966,'860c3b887b9a45fd9a6cb8ef025fd611',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.26946888959849228943e+01,1798008337545,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',2.96243514005462386939e-02,1798008337545,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.19062995121839527708e+01,1798008337677,'57fe4b70a1df496cbbe694341a3b61dc',1,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.92557978070604964015e-02,1798008337677,'57fe4b70a1df496cbbe694341a3b61dc',1,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.18821227687600163848e+01,1798008337769,'57fe4b70a1df496cbbe694341a3b61dc',2,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.93995948265158618672e-02,1798008337769,'57fe4b70a1df496cbbe694341a3b61dc',2,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',2.46839999785682664415e+01,1798008337939,'57fe4b70a1df496cbbe694341a3b61dc',3,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.42921831269363676375e-02,1798008337939,'57fe4b70a1df496cbbe694341a3b61dc',3,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',4.29726763103301081505e+01,1798008338120,'57fe4b70a1df496cbbe694341a3b61dc',4,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.37609105078953103395e-02,1798008338120,'57fe4b70a1df496cbbe694341a3b61dc',4,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.07025201032727057537e+00,1798008338162,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.00704357845198557222e-03,1798008338162,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.06669144048425135196e+00,1798008338277,'57fe4b70a1df496cbbe694341a3b61dc',1,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.04023088075374824795e-03,1798008338277,'57fe4b70a1df496cbbe694341a3b61dc',1,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.0218250265721531278e+00,1798008338346,'57fe4b70a1df496cbbe694341a3b61dc',2,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.04960661832405456259e-03,1798008338346,'57fe4b70a1df496cbbe694341a3b61dc',2,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.80117525881667717158e+00,1798008338660,'57fe4b70a1df496cbbe694341a3b61dc',3,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',2.62054162539251565486e-03,1798008338660,'57fe4b70a1df496cbbe694341a3b61dc',3,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',8.01450827811756383312e+00,1798008338867,'57fe4b70a1df496cbbe694341a3b61dc',4,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',2.17626327398137047255e-03,1798008338867,'57fe4b70a1df496cbbe694341a3b61dc',4,0);
INSERT INTO "metrics" VALUES('velocity_error',1.08515848394566249285e-02,1798008343492,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.26946888959849228943e+01,1798008337417,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',2.96243514005462386939e-02,1798008337417,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.1901215815424095012e+01,1798008337552,'b76c82beefd64aefbacf06cc7a2b05f1',1,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.93805146986377047069e-02,1798008337552,'b76c82beefd64aefbacf06cc7a2b05f1',1,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.1884320177221944448e+01,1798008337643,'b76c82beefd64aefbacf06cc7a2b05f1',2,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.90570413070627817098e-02,1798008337643,'b76c82beefd64aefbacf06cc7a2b05f1',2,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',23.3750558001342,1798008337888,'b76c82beefd64aefbacf06cc7a2b05f1',3,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.43060233898682914732e-02,1798008337888,'b76c82beefd64aefbacf06cc7a2b05f1',3,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',4.09799337245938488649e+01,1798008338029,'b76c82beefd64aefbacf06cc7a2b05f1',4,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',1.36969503639743968997e-02,1798008338029,'b76c82beefd64aefbacf06cc7a2b05f1',4,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.07025201032727057537e+00,1798008338081,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.00704357845198557222e-03,1798008338081,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.06908027742800459947e+00,1798008338201,'b76c82beefd64aefbacf06cc7a2b05f1',1,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.0634957206088732004e-03,1798008338201,'b76c82beefd64aefbacf06cc7a2b05f1',1,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.0945074317964049726e+00,1798008338300,'b76c82beefd64aefbacf06cc7a2b05f1',2,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.07898901217939623825e-03,1798008338300,'b76c82beefd64aefbacf06cc7a2b05f1',2,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.07387904083764063045e+00,1798008338509,'b76c82beefd64aefbacf06cc7a2b05f1',3,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',2.96337515773442260885e-03,1798008338509,'b76c82beefd64aefbacf06cc7a2b05f1',3,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.70743108636216511797e+00,1798008338676,'b76c82beefd64aefbacf06cc7a2b05f1',4,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',2.84417072533500216169e-03,1798008338676,'b76c82beefd64aefbacf06cc7a2b05f1',4,0);
INSERT INTO "metrics" VALUES('velocity_error',1.20697353090838521011e-02,1798008343517,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_error/max',1.70573221305364425282e-02,1798008343576,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_error/A0.85',1.47746288259439483708e-02,1798008343576,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_error/A0.9',6.92854085296929714937e-03,1798008343576,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit',1.59566620437093589779e-02,1798008343576,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('stress_misfit',5.04580204130156602122e+01,1798008343576,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('nonlinearity',5.32140440715570650631e-01,1798008343576,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('roughness',6.42321353130947514387e-01,1798008343576,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('viscosity_decades',1.1101734545529251541e+00,1798008343576,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('seconds/training',2.32515689599995312164e+00,1798008343576,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('stress_step/stress_misfit/A0.85',1.18821227687600163848e+01,1798008343577,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_misfit/A0.85',1.93995948265158618672e-02,1798008343577,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_error/A0.85',2.61605418470245952577e-02,1798008343577,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('stress_step/stress_misfit/A0.9',4.0218250265721531278e+00,1798008343579,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_misfit/A0.9',3.04960661832405456259e-03,1798008343579,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_error/A0.9',1.04948999096597661573e-02,1798008343579,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_step/stress_misfit/A0.85',4.29726763103301081505e+01,1798008343589,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_misfit/A0.85',1.37609105078953103395e-02,1798008343589,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_error/A0.85',1.47719722012538082905e-02,1798008343589,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_step/stress_misfit/A0.9',8.01450827811756383312e+00,1798008343591,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_misfit/A0.9',2.17626327398137047255e-03,1798008343591,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_error/A0.9',6.93447034272150902856e-03,1798008343591,'57fe4b70a1df496cbbe694341a3b61dc',0,0);
INSERT INTO "metrics" VALUES('velocity_error/max',1.69034245927524862107e-02,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_error/A0.85',1.49093776935939666822e-02,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_error/A0.9',9.2300929245737409895e-03,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit',1.65764179532512656578e-02,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('stress_misfit',4.53479290211914047841e+01,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('nonlinearity',4.91441716259360394936e-01,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('roughness',6.18582560233807088323e-01,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('viscosity_decades',1.14570169248207309742e+00,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('seconds/training',2.28185946300004616205e+00,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('stress_step/stress_misfit/A0.85',1.1884320177221944448e+01,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_misfit/A0.85',1.90570413070627817098e-02,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_error/A0.85',2.58822845202441725875e-02,1798008343628,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('stress_step/stress_misfit/A0.9',4.0945074317964049726e+00,1798008343629,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_misfit/A0.9',3.07898901217939623825e-03,1798008343629,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_error/A0.9',1.03756686908152429005e-02,1798008343629,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_step/stress_misfit/A0.85',4.09799337245938488649e+01,1798008343631,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_misfit/A0.85',1.36969503639743968997e-02,1798008343631,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_error/A0.85',1.48867904545266580701e-02,1798008343631,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_step/stress_misfit/A0.9',4.70743108636216511797e+00,1798008343632,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_misfit/A0.9',2.84417072533500216169e-03,1798008343632,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_error/A0.9',9.15840919126819502649e-03,1798008343632,'b76c82beefd64aefbacf06cc7a2b05f1',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.26946888959849228943e+01,1798008361546,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',2.96243514005462386939e-02,1798008361546,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.23760043277722626693e+01,1798008361584,'ad714338b78e4999844298a4031bd4b8',1,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',2.62020549645228598145e-02,1798008361584,'ad714338b78e4999844298a4031bd4b8',1,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.23743597527489601617e+01,1798008361612,'ad714338b78e4999844298a4031bd4b8',2,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',2.55198275312767362821e-02,1798008361612,'ad714338b78e4999844298a4031bd4b8',2,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.23718691952897206218e+01,1798008361682,'ad714338b78e4999844298a4031bd4b8',3,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',2.57771643958175436517e-02,1798008361682,'ad714338b78e4999844298a4031bd4b8',3,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.85',1.23723107579469022705e+01,1798008361781,'ad714338b78e4999844298a4031bd4b8',4,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.85',2.56610612925628825409e-02,1798008361781,'ad714338b78e4999844298a4031bd4b8',4,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.07025201032727057537e+00,1798008361791,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.00704357845198557222e-03,1798008361791,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.25858051706673546021e+00,1798008361826,'ad714338b78e4999844298a4031bd4b8',1,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.41446149950555425181e-03,1798008361826,'ad714338b78e4999844298a4031bd4b8',1,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.07573279917801212235e+00,1798008361863,'ad714338b78e4999844298a4031bd4b8',2,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.00191622907747040702e-03,1798008361863,'ad714338b78e4999844298a4031bd4b8',2,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.07270644568624451409e+00,1798008361938,'ad714338b78e4999844298a4031bd4b8',3,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.01322964655243233367e-03,1798008361938,'ad714338b78e4999844298a4031bd4b8',3,0);
INSERT INTO "metrics" VALUES('stress_misfit/A0.9',4.07143528294799850186e+00,1798008361999,'ad714338b78e4999844298a4031bd4b8',4,0);
INSERT INTO "metrics" VALUES('velocity_misfit/A0.9',3.03632223653159611168e-03,1798008361999,'ad714338b78e4999844298a4031bd4b8',4,0);
INSERT INTO "metrics" VALUES('velocity_error',1.93115689783145069724e-02,1798008362521,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_error/max',5.09806918589844823563e-02,1798008362521,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_error/A0.85',2.81059985577553905766e-02,1798008362521,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_error/A0.9',1.05171393988736216335e-02,1798008362521,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_misfit',2.89703683542522905103e-02,1798008362521,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('stress_misfit',16.4446004209695,1798008362521,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('nonlinearity',2.92271826181233871592e-15,1798008362521,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('roughness',6.30062945933711829544e-16,1798008362521,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('viscosity_decades',7.49692980681770371198e-01,1798008362521,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('seconds/training',9.14190168000004632631e-01,1798008362521,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('stress_step/stress_misfit/A0.85',1.23743597527489601617e+01,1798008362522,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_misfit/A0.85',2.55198275312767362821e-02,1798008362522,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_error/A0.85',2.83394015415010143421e-02,1798008362522,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('stress_step/stress_misfit/A0.9',4.07573279917801212235e+00,1798008362527,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_misfit/A0.9',3.00191622907747040702e-03,1798008362527,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('stress_step/velocity_error/A0.9',1.03831260505729151139e-02,1798008362527,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_step/stress_misfit/A0.85',1.23723107579469022705e+01,1798008362528,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_misfit/A0.85',2.56610612925628825409e-02,1798008362528,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_error/A0.85',2.82521825565857469253e-02,1798008362528,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_step/stress_misfit/A0.9',4.07143528294799850186e+00,1798008362531,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_misfit/A0.9',3.03632223653159611168e-03,1798008362531,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('velocity_step/velocity_error/A0.9',1.04807523049456775138e-02,1798008362531,'ad714338b78e4999844298a4031bd4b8',0,0);
INSERT INTO "metrics" VALUES('sweep/pruned',0.0,1798008331040,'860c3b887b9a45fd9a6cb8ef025fd611',0,0);
INSERT INTO "metrics" VALUES('sweep/fail',0.0,1798008331040,'860c3b887b9a45fd9a6cb8ef025fd611',0,0);
INSERT INTO "metrics" VALUES('best/penalty.alpha2',0.03,1798008372332,'860c3b887b9a45fd9a6cb8ef025fd611',0,0);
INSERT INTO "metrics" VALUES('best/penalty.beta2',1.5e-05,1798008372369,'860c3b887b9a45fd9a6cb8ef025fd611',0,0);
INSERT INTO "metrics" VALUES('cv/velocity_error',1.96109706275673437159e-02,1798008372375,'860c3b887b9a45fd9a6cb8ef025fd611',0,0);
INSERT INTO "metrics" VALUES('sweep/first_error',1.96109706275673437159e-02,1798008372380,'860c3b887b9a45fd9a6cb8ef025fd611',0,0);
INSERT INTO "metrics" VALUES('sweep/gain',0.0,1798008372380,'860c3b887b9a45fd9a6cb8ef025fd611',0,0);
CREATE TABLE "model_definitions" (
	model_definition_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	secret_id VARCHAR(36), 
	provider VARCHAR(64) NOT NULL, 
	model_name VARCHAR(256) NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_definitions_pk PRIMARY KEY (model_definition_id), 
	CONSTRAINT fk_model_definitions_secret_id FOREIGN KEY(secret_id) REFERENCES secrets (secret_id) ON DELETE SET NULL, 
	CONSTRAINT uq_model_definitions_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE "model_version_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	name VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_version_tag_pk PRIMARY KEY (workspace, "key", name, version), 
	CONSTRAINT fk_model_version_tags_model_versions FOREIGN KEY(workspace, name, version) REFERENCES model_versions (workspace, name, version) ON UPDATE CASCADE
);
CREATE TABLE "model_versions" (
	name VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	creation_time BIGINT, 
	last_updated_time BIGINT, 
	description VARCHAR(5000), 
	user_id VARCHAR(256), 
	current_stage VARCHAR(20), 
	source VARCHAR(500), 
	run_id VARCHAR(32), 
	status VARCHAR(20), 
	status_message VARCHAR(500), 
	run_link VARCHAR(500), 
	storage_location VARCHAR(500), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_version_pk PRIMARY KEY (workspace, name, version), 
	CONSTRAINT fk_model_versions_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE online_scoring_configs (
	online_scoring_config_id VARCHAR(36) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	sample_rate FLOAT NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	filter_string TEXT, 
	CONSTRAINT online_scoring_config_pk PRIMARY KEY (online_scoring_config_id), 
	CONSTRAINT fk_online_scoring_configs_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE, 
	CONSTRAINT fk_online_scoring_configs_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
CREATE TABLE "params" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000) NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT param_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "params" VALUES('name','train','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('task','rheoexp.tasks.train.train','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('adapt','rheoexp.tasks.method.suit_data','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('split','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('seed','0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('cache','outputs/cache','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('workers','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('rheology','RheologySource','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('rheology.path','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('rheology.store','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('material','Material','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('material.thickness','2.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('material.ice_density','900.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('material.ocean_density','1027.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('material.air_density','1.2','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('material.ocean_drag','0.003','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('material.air_drag','0.001','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('material.youngs_modulus','6000000.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('material.poisson_ratio','0.3','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('material.friction','0.2','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem','FloeSettings','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.floes','5000','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.concentration','0.9','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.length','100000.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.size_exponent','1.75','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.contact_rules','subzero','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.duration','200000.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.time_step','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.sample_interval','250.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.averaging_fraction','0.25','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.strips','10','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.columns','1','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('dem.threads','1','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('forcing','HatCurrent','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('forcing.ocean_speed','0.5','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data','DataSettings','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.path','profiles.csv','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.length','100000.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.origin','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.ends','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.concentration','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.thickness','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.rate','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.direction','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.strips','10','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.averaging_fraction','1.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.tolerance','0.25','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.sheet','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.encoding','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.decimal','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.day_first','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.missing','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.case','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.id','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.time','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.date','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.concentration','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.x','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.y','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.longitude','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.latitude','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.width','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.area','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.u','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.v','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.ocean_u','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.ocean_v','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.wind_u','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.wind_v','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.stress','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.stress_xx','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.stress_yy','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.rate','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.columns.viscosity','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.time','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.date','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.concentration','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.x','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.y','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.longitude','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.latitude','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.width','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.area','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.u','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.v','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.ocean_u','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.ocean_v','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.wind_u','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.wind_v','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.stress','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.stress_xx','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.stress_yy','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.rate','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('data.units.viscosity','None','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('network','PaperNetwork','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('network.width','5','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('network.depth','2','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('network.activation','tanh','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('penalty','Penalty','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('penalty.alpha1','10000000000.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('penalty.alpha2','0.03','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('penalty.beta1','10000000000.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('penalty.beta2','1.5e-05','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('optimizer','LBFGS','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('optimizer.updates','4','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('optimizer.history','100','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('training','PaperTraining','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('training.stress_iterations','2','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('training.velocity_iterations','2','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('training.distillation_iterations','12','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('training.relative','False','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('uncertainty','Uncertainty','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('solver','Solver','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('solver.elements','20','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('solver.tolerance','1e-09','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('solver.max_iterations','300','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "params" VALUES('name','sweep_regularization','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('task','rheoexp.tasks.cross_validate.cross_validate','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('adapt','rheoexp.tasks.method.suit_data','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('split','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('seed','0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('cache','outputs/cache','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('workers','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('rheology','RheologySource','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('rheology.path','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('rheology.store','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('material','Material','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('material.thickness','2.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('material.ice_density','900.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('material.ocean_density','1027.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('material.air_density','1.2','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('material.ocean_drag','0.003','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('material.air_drag','0.001','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('material.youngs_modulus','6000000.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('material.poisson_ratio','0.3','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('material.friction','0.2','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem','FloeSettings','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.floes','5000','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.concentration','0.9','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.length','100000.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.size_exponent','1.75','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.contact_rules','subzero','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.duration','200000.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.time_step','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.sample_interval','250.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.averaging_fraction','0.25','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.strips','10','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.columns','1','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('dem.threads','1','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('forcing','HatCurrent','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('forcing.ocean_speed','0.5','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data','DataSettings','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.path','profiles.csv','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.length','100000.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.origin','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.ends','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.concentration','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.thickness','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.rate','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.direction','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.strips','10','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.averaging_fraction','1.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.tolerance','0.25','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.sheet','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.encoding','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.decimal','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.day_first','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.missing','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.case','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.id','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.time','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.date','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.concentration','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.x','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.y','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.longitude','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.latitude','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.width','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.area','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.u','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.v','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.ocean_u','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.ocean_v','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.wind_u','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.wind_v','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.stress','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.stress_xx','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.stress_yy','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.rate','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.columns.viscosity','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.time','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.date','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.concentration','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.x','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.y','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.longitude','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.latitude','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.width','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.area','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.u','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.v','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.ocean_u','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.ocean_v','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.wind_u','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.wind_v','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.stress','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.stress_xx','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.stress_yy','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.rate','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('data.units.viscosity','None','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('network','PaperNetwork','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('network.width','5','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('network.depth','2','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('network.activation','tanh','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('penalty','Penalty','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('penalty.alpha1','10000000000.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('penalty.alpha2','(swept)','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('penalty.beta1','10000000000.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('penalty.beta2','(swept)','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('optimizer','LBFGS','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('optimizer.updates','4','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('optimizer.history','100','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('training','PaperTraining','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('training.stress_iterations','2','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('training.velocity_iterations','2','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('training.distillation_iterations','12','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('training.relative','False','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('uncertainty','Uncertainty','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('solver','Solver','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('solver.elements','20','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('solver.tolerance','1e-09','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('solver.max_iterations','300','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('cross_validation','CrossValidationSettings','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('cross_validation.folds','3','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('cross_validation.give_up_above','[]','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "params" VALUES('name','sweep_regularization','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('task','rheoexp.tasks.cross_validate.cross_validate','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('adapt','rheoexp.tasks.method.suit_data','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('split','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('seed','0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('cache','outputs/cache','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('workers','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('rheology','RheologySource','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('rheology.path','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('rheology.store','sqlite:////project/mlruns/mlflow.db','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('material','Material','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('material.thickness','2.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('material.ice_density','900.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('material.ocean_density','1027.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('material.air_density','1.2','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('material.ocean_drag','0.003','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('material.air_drag','0.001','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('material.youngs_modulus','6000000.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('material.poisson_ratio','0.3','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('material.friction','0.2','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem','FloeSettings','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.floes','5000','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.concentration','0.9','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.length','100000.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.size_exponent','1.75','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.contact_rules','subzero','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.duration','200000.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.time_step','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.sample_interval','250.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.averaging_fraction','0.25','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.strips','10','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.columns','1','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('dem.threads','1','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('forcing','HatCurrent','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('forcing.ocean_speed','0.5','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data','DataSettings','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.path','profiles.csv','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.length','100000.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.origin','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.ends','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.concentration','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.thickness','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.rate','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.direction','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.strips','10','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.averaging_fraction','1.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.tolerance','0.25','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.sheet','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.encoding','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.decimal','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.day_first','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.missing','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.case','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.id','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.time','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.date','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.concentration','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.x','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.y','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.longitude','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.latitude','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.width','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.area','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.u','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.v','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.ocean_u','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.ocean_v','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.wind_u','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.wind_v','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.stress','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.stress_xx','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.stress_yy','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.rate','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.columns.viscosity','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.time','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.date','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.concentration','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.x','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.y','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.longitude','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.latitude','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.width','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.area','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.u','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.v','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.ocean_u','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.ocean_v','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.wind_u','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.wind_v','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.stress','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.stress_xx','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.stress_yy','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.rate','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('data.units.viscosity','None','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('network','PaperNetwork','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('network.width','5','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('network.depth','2','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('network.activation','tanh','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('penalty','Penalty','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('penalty.alpha1','10000000000.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('penalty.alpha2','0.03','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('penalty.beta1','10000000000.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('penalty.beta2','1.5e-05','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('optimizer','LBFGS','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('optimizer.updates','4','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('optimizer.history','100','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('training','PaperTraining','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('training.stress_iterations','2','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('training.velocity_iterations','2','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('training.distillation_iterations','12','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('training.relative','False','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('uncertainty','Uncertainty','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('solver','Solver','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('solver.elements','20','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('solver.tolerance','1e-09','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('solver.max_iterations','300','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('cross_validation','CrossValidationSettings','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('cross_validation.folds','3','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('cross_validation.give_up_above','[]','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "params" VALUES('name','sweep_regularization','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('task','rheoexp.tasks.cross_validate.cross_validate','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('adapt','rheoexp.tasks.method.suit_data','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('split','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('seed','0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('cache','outputs/cache','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('workers','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('rheology','RheologySource','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('rheology.path','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('rheology.store','sqlite:////project/mlruns/mlflow.db','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('material','Material','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('material.thickness','2.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('material.ice_density','900.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('material.ocean_density','1027.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('material.air_density','1.2','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('material.ocean_drag','0.003','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('material.air_drag','0.001','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('material.youngs_modulus','6000000.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('material.poisson_ratio','0.3','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('material.friction','0.2','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem','FloeSettings','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.floes','5000','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.concentration','0.9','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.length','100000.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.size_exponent','1.75','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.contact_rules','subzero','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.duration','200000.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.time_step','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.sample_interval','250.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.averaging_fraction','0.25','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.strips','10','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.columns','1','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('dem.threads','1','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('forcing','HatCurrent','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('forcing.ocean_speed','0.5','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data','DataSettings','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.path','profiles.csv','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.length','100000.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.origin','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.ends','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.concentration','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.thickness','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.rate','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.direction','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.strips','10','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.averaging_fraction','1.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.tolerance','0.25','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.sheet','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.encoding','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.decimal','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.day_first','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.missing','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.case','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.id','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.time','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.date','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.concentration','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.x','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.y','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.longitude','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.latitude','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.width','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.area','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.u','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.v','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.ocean_u','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.ocean_v','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.wind_u','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.wind_v','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.stress','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.stress_xx','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.stress_yy','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.rate','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.columns.viscosity','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.time','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.date','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.concentration','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.x','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.y','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.longitude','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.latitude','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.width','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.area','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.u','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.v','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.ocean_u','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.ocean_v','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.wind_u','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.wind_v','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.stress','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.stress_xx','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.stress_yy','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.rate','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('data.units.viscosity','None','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('network','PaperNetwork','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('network.width','5','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('network.depth','2','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('network.activation','tanh','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('penalty','Penalty','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('penalty.alpha1','10000000000.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('penalty.alpha2','88.24861256511204','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('penalty.beta1','10000000000.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('penalty.beta2','7.93568985087913e-06','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('optimizer','LBFGS','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('optimizer.updates','4','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('optimizer.history','100','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('training','PaperTraining','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('training.stress_iterations','2','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('training.velocity_iterations','2','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('training.distillation_iterations','12','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('training.relative','False','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('uncertainty','Uncertainty','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('solver','Solver','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('solver.elements','20','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('solver.tolerance','1e-09','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('solver.max_iterations','300','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('cross_validation','CrossValidationSettings','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('cross_validation.folds','3','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('cross_validation.give_up_above','[]','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "params" VALUES('name','train','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('task','rheoexp.tasks.train.train','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('adapt','rheoexp.tasks.method.suit_data','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('split','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('seed','0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('cache','outputs/cache','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('workers','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('rheology','RheologySource','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('rheology.path','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('rheology.store','sqlite:////project/mlruns/mlflow.db','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('material','Material','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('material.thickness','2.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('material.ice_density','900.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('material.ocean_density','1027.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('material.air_density','1.2','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('material.ocean_drag','0.003','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('material.air_drag','0.001','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('material.youngs_modulus','6000000.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('material.poisson_ratio','0.3','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('material.friction','0.2','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem','FloeSettings','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.floes','5000','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.concentration','0.9','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.length','100000.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.size_exponent','1.75','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.contact_rules','subzero','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.duration','200000.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.time_step','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.sample_interval','250.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.averaging_fraction','0.25','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.strips','10','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.columns','1','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('dem.threads','1','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('forcing','HatCurrent','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('forcing.ocean_speed','0.5','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data','DataSettings','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.path','profiles.csv','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.length','100000.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.origin','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.ends','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.concentration','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.thickness','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.rate','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.direction','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.strips','10','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.averaging_fraction','1.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.tolerance','0.25','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.sheet','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.encoding','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.decimal','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.day_first','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.missing','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.case','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.id','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.time','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.date','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.concentration','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.x','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.y','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.longitude','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.latitude','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.width','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.area','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.u','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.v','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.ocean_u','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.ocean_v','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.wind_u','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.wind_v','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.stress','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.stress_xx','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.stress_yy','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.rate','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.columns.viscosity','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.time','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.date','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.concentration','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.x','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.y','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.longitude','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.latitude','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.width','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.area','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.u','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.v','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.ocean_u','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.ocean_v','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.wind_u','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.wind_v','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.stress','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.stress_xx','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.stress_yy','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.rate','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('data.units.viscosity','None','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('network','PaperNetwork','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('network.width','5','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('network.depth','2','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('network.activation','tanh','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('penalty','Penalty','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('penalty.alpha1','10000000000.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('penalty.alpha2','0.03','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('penalty.beta1','10000000000.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('penalty.beta2','1.5e-05','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('optimizer','LBFGS','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('optimizer.updates','4','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('optimizer.history','100','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('training','PaperTraining','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('training.stress_iterations','2','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('training.velocity_iterations','2','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('training.distillation_iterations','12','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('training.relative','False','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('uncertainty','Uncertainty','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('solver','Solver','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('solver.elements','20','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('solver.tolerance','1e-09','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('solver.max_iterations','300','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('cross_validation','CrossValidationSettings','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('cross_validation.folds','3','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('cross_validation.give_up_above','[]','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "params" VALUES('name','train','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('task','rheoexp.tasks.train.train','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('adapt','rheoexp.tasks.method.suit_data','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('split','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('seed','0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('cache','outputs/cache','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('workers','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('rheology','RheologySource','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('rheology.path','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('rheology.store','sqlite:////project/mlruns/mlflow.db','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('material','Material','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('material.thickness','2.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('material.ice_density','900.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('material.ocean_density','1027.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('material.air_density','1.2','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('material.ocean_drag','0.003','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('material.air_drag','0.001','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('material.youngs_modulus','6000000.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('material.poisson_ratio','0.3','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('material.friction','0.2','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem','FloeSettings','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.floes','5000','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.concentration','0.9','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.length','100000.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.size_exponent','1.75','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.contact_rules','subzero','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.duration','200000.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.time_step','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.sample_interval','250.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.averaging_fraction','0.25','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.strips','10','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.columns','1','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('dem.threads','1','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('forcing','HatCurrent','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('forcing.ocean_speed','0.5','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data','DataSettings','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.path','profiles.csv','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.length','100000.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.origin','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.ends','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.concentration','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.thickness','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.rate','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.direction','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.strips','10','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.averaging_fraction','1.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.tolerance','0.25','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.sheet','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.encoding','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.decimal','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.day_first','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.missing','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.case','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.id','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.time','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.date','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.concentration','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.x','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.y','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.longitude','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.latitude','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.width','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.area','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.u','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.v','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.ocean_u','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.ocean_v','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.wind_u','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.wind_v','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.stress','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.stress_xx','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.stress_yy','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.rate','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.columns.viscosity','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.time','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.date','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.concentration','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.x','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.y','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.longitude','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.latitude','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.width','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.area','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.u','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.v','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.ocean_u','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.ocean_v','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.wind_u','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.wind_v','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.stress','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.stress_xx','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.stress_yy','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.rate','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('data.units.viscosity','None','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('network','PaperNetwork','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('network.width','5','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('network.depth','2','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('network.activation','tanh','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('penalty','Penalty','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('penalty.alpha1','10000000000.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('penalty.alpha2','0.0001','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('penalty.beta1','10000000000.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('penalty.beta2','1e-08','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('optimizer','LBFGS','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('optimizer.updates','4','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('optimizer.history','100','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('training','PaperTraining','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('training.stress_iterations','2','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('training.velocity_iterations','2','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('training.distillation_iterations','12','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('training.relative','False','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('uncertainty','Uncertainty','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('solver','Solver','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('solver.elements','20','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('solver.tolerance','1e-09','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('solver.max_iterations','300','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('cross_validation','CrossValidationSettings','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('cross_validation.folds','3','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('cross_validation.give_up_above','[]','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "params" VALUES('name','train','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('task','rheoexp.tasks.train.train','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('adapt','rheoexp.tasks.method.suit_data','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('split','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('seed','0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('cache','outputs/cache','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('workers','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('rheology','RheologySource','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('rheology.path','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('rheology.store','sqlite:////project/mlruns/mlflow.db','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('material','Material','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('material.thickness','2.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('material.ice_density','900.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('material.ocean_density','1027.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('material.air_density','1.2','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('material.ocean_drag','0.003','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('material.air_drag','0.001','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('material.youngs_modulus','6000000.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('material.poisson_ratio','0.3','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('material.friction','0.2','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem','FloeSettings','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.floes','5000','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.concentration','0.9','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.length','100000.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.size_exponent','1.75','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.contact_rules','subzero','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.duration','200000.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.time_step','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.sample_interval','250.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.averaging_fraction','0.25','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.strips','10','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.columns','1','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('dem.threads','1','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('forcing','HatCurrent','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('forcing.ocean_speed','0.5','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data','DataSettings','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.path','profiles.csv','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.length','100000.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.origin','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.ends','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.concentration','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.thickness','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.rate','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.direction','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.strips','10','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.averaging_fraction','1.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.tolerance','0.25','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.sheet','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.encoding','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.decimal','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.day_first','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.missing','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.case','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.id','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.time','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.date','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.concentration','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.x','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.y','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.longitude','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.latitude','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.width','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.area','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.u','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.v','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.ocean_u','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.ocean_v','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.wind_u','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.wind_v','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.stress','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.stress_xx','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.stress_yy','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.rate','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.columns.viscosity','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.time','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.date','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.concentration','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.x','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.y','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.longitude','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.latitude','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.width','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.area','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.u','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.v','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.ocean_u','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.ocean_v','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.wind_u','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.wind_v','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.stress','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.stress_xx','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.stress_yy','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.rate','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('data.units.viscosity','None','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('network','PaperNetwork','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('network.width','5','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('network.depth','2','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('network.activation','tanh','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('penalty','Penalty','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('penalty.alpha1','10000000000.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('penalty.alpha2','100.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('penalty.beta1','10000000000.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('penalty.beta2','0.1','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('optimizer','LBFGS','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('optimizer.updates','4','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('optimizer.history','100','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('training','PaperTraining','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('training.stress_iterations','2','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('training.velocity_iterations','2','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('training.distillation_iterations','12','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('training.relative','False','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('uncertainty','Uncertainty','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('solver','Solver','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('solver.elements','20','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('solver.tolerance','1e-09','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('solver.max_iterations','300','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('cross_validation','CrossValidationSettings','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('cross_validation.folds','3','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "params" VALUES('cross_validation.give_up_above','[]','ad714338b78e4999844298a4031bd4b8');
CREATE TABLE "registered_model_aliases" (
	alias VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_alias_pk PRIMARY KEY (workspace, name, alias), 
	CONSTRAINT fk_registered_model_aliases_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE "registered_model_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	name VARCHAR(256) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_tag_pk PRIMARY KEY (workspace, "key", name), 
	CONSTRAINT fk_registered_model_tags_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE "registered_models" (
	name VARCHAR(256) NOT NULL, 
	creation_time BIGINT, 
	last_updated_time BIGINT, 
	description VARCHAR(5000), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE review_queue_items (
	queue_id VARCHAR(36) NOT NULL, 
	item_type VARCHAR(16) NOT NULL, 
	item_id VARCHAR(50) NOT NULL, 
	status VARCHAR(16) NOT NULL, 
	completed_by VARCHAR(250), 
	completed_time_ms BIGINT, 
	creation_time_ms BIGINT NOT NULL, 
	last_update_time_ms BIGINT NOT NULL, 
	CONSTRAINT review_queue_items_pk PRIMARY KEY (queue_id, item_id), 
	CONSTRAINT fk_review_queue_items_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_label_schemas (
	queue_id VARCHAR(36) NOT NULL, 
	schema_id VARCHAR(36) NOT NULL, 
	CONSTRAINT review_queue_label_schemas_pk PRIMARY KEY (queue_id, schema_id), 
	CONSTRAINT fk_review_queue_label_schemas_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_users (
	queue_id VARCHAR(36) NOT NULL, 
	user_id VARCHAR(250) NOT NULL, 
	CONSTRAINT review_queue_users_pk PRIMARY KEY (queue_id, user_id), 
	CONSTRAINT fk_review_queue_users_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queues (
	queue_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	queue_type VARCHAR(16) NOT NULL, 
	created_by VARCHAR(255), 
	creation_time_ms BIGINT NOT NULL, 
	last_update_time_ms BIGINT NOT NULL, 
	name_key VARCHAR(250) NOT NULL, 
	CONSTRAINT review_queues_pk PRIMARY KEY (queue_id), 
	CONSTRAINT fk_review_queues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT uq_review_queues_experiment_name_key UNIQUE (experiment_id, name_key)
);
CREATE TABLE "runs" (
	run_uuid VARCHAR(32) NOT NULL, 
	name VARCHAR(250), 
	source_type VARCHAR(20), 
	source_name VARCHAR(500), 
	entry_point_name VARCHAR(50), 
	user_id VARCHAR(256), 
	status VARCHAR(9), 
	start_time BIGINT, 
	end_time BIGINT, 
	source_version VARCHAR(50), 
	lifecycle_stage VARCHAR(20), 
	artifact_uri VARCHAR(200), 
	experiment_id INTEGER, deleted_time BIGINT, 
	CONSTRAINT run_pk PRIMARY KEY (run_uuid), 
	CONSTRAINT source_type CHECK (source_type IN ('NOTEBOOK', 'JOB', 'LOCAL', 'UNKNOWN', 'PROJECT')), 
	CONSTRAINT runs_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), 
	FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CHECK (status IN ('SCHEDULED', 'FAILED', 'FINISHED', 'RUNNING', 'KILLED'))
);
INSERT INTO "runs" VALUES('5ba674069fef42ba84743b77f83cb810','train','UNKNOWN','','','ice','FINISHED',1798008222320,1798008253448,'','active','file:///project/mlruns/artifacts/5ba674069fef42ba84743b77f83cb810/artifacts',1,NULL);
INSERT INTO "runs" VALUES('860c3b887b9a45fd9a6cb8ef025fd611','sweep_regularization','UNKNOWN','','','ice','FINISHED',1798008268688,1798008383874,'','active','file:///project/mlruns/artifacts/860c3b887b9a45fd9a6cb8ef025fd611/artifacts',1,NULL);
INSERT INTO "runs" VALUES('299589dfdace435caf44a2bfe8da4d5f','trial 0: penalty.alpha2=0.03 penalty.beta2=1.5e-05','UNKNOWN','','','ice','FINISHED',1798008288717,1798008324837,'','active','file:///project/mlruns/artifacts/299589dfdace435caf44a2bfe8da4d5f/artifacts',1,NULL);
INSERT INTO "runs" VALUES('6d23e815ea0944d4a5ed54b20f225551','trial 1: penalty.alpha2=88.2 penalty.beta2=7.94e-06','UNKNOWN','','','ice','FINISHED',1798008290700,1798008330044,'','active','file:///project/mlruns/artifacts/6d23e815ea0944d4a5ed54b20f225551/artifacts',1,NULL);
INSERT INTO "runs" VALUES('b76c82beefd64aefbacf06cc7a2b05f1','trial 0 on all data','UNKNOWN','','','ice','FINISHED',1798008336985,1798008360881,'','active','file:///project/mlruns/artifacts/b76c82beefd64aefbacf06cc7a2b05f1/artifacts',1,NULL);
INSERT INTO "runs" VALUES('57fe4b70a1df496cbbe694341a3b61dc','trial 0 with too small weights','UNKNOWN','','','ice','FINISHED',1798008337034,1798008359486,'','active','file:///project/mlruns/artifacts/57fe4b70a1df496cbbe694341a3b61dc/artifacts',1,NULL);
INSERT INTO "runs" VALUES('ad714338b78e4999844298a4031bd4b8','trial 0 with too large weights','UNKNOWN','','','ice','FINISHED',1798008361210,1798008372105,'','active','file:///project/mlruns/artifacts/ad714338b78e4999844298a4031bd4b8/artifacts',1,NULL);
CREATE TABLE scheduler_leases (
	lease_key VARCHAR(255) NOT NULL, 
	acquired_at BIGINT NOT NULL, 
	ttl_seconds INTEGER NOT NULL, 
	CONSTRAINT scheduler_leases_pk PRIMARY KEY (lease_key)
);
CREATE TABLE scorer_versions (
	scorer_id VARCHAR(36) NOT NULL, 
	scorer_version INTEGER NOT NULL, 
	serialized_scorer TEXT NOT NULL, 
	creation_time BIGINT, 
	CONSTRAINT scorer_version_pk PRIMARY KEY (scorer_id, scorer_version), 
	CONSTRAINT fk_scorer_versions_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE
);
CREATE TABLE scorers (
	experiment_id INTEGER NOT NULL, 
	scorer_name VARCHAR(256) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	CONSTRAINT scorer_pk PRIMARY KEY (scorer_id), 
	CONSTRAINT fk_scorers_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE "secrets" (
	secret_id VARCHAR(36) NOT NULL, 
	secret_name VARCHAR(255) NOT NULL, 
	encrypted_value BLOB NOT NULL, 
	wrapped_dek BLOB NOT NULL, 
	kek_version INTEGER NOT NULL, 
	masked_value VARCHAR(500) NOT NULL, 
	provider VARCHAR(64), 
	auth_config TEXT, 
	description TEXT, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT secrets_pk PRIMARY KEY (secret_id), 
	CONSTRAINT uq_secrets_workspace_secret_name UNIQUE (workspace, secret_name)
);
CREATE TABLE skill_aliases (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	alias VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	CONSTRAINT skill_aliases_pk PRIMARY KEY (workspace, organization, name, alias), 
	CONSTRAINT skill_aliases_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	CONSTRAINT skill_tags_pk PRIMARY KEY (workspace, organization, name, "key"), 
	CONSTRAINT skill_tags_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_version_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	version INTEGER NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	CONSTRAINT skill_version_tags_pk PRIMARY KEY (workspace, organization, name, version, "key"), 
	CONSTRAINT skill_version_tags_version_fkey FOREIGN KEY(workspace, organization, name, version) REFERENCES skill_versions (workspace, organization, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_versions (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	version INTEGER NOT NULL, 
	source_type VARCHAR(20), 
	source VARCHAR(2048), 
	ref VARCHAR(2048), 
	subpath VARCHAR(2048), 
	digest VARCHAR(64), 
	status VARCHAR(20) DEFAULT 'active' NOT NULL, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT skill_versions_pk PRIMARY KEY (workspace, organization, name, version), 
	CONSTRAINT skill_versions_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skills (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	description TEXT, 
	icons JSON, 
	search_text TEXT, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT skills_pk PRIMARY KEY (workspace, organization, name)
);
CREATE TABLE span_metrics (
	trace_id VARCHAR(50) NOT NULL, 
	span_id VARCHAR(50) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT, 
	CONSTRAINT span_metrics_pk PRIMARY KEY (trace_id, span_id, "key"), 
	CONSTRAINT fk_span_metrics_span FOREIGN KEY(trace_id, span_id) REFERENCES spans (trace_id, span_id) ON DELETE CASCADE
);
CREATE TABLE "spans" (
	trace_id VARCHAR(50) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	span_id VARCHAR(50) NOT NULL, 
	parent_span_id VARCHAR(50), 
	name TEXT, 
	type VARCHAR(500), 
	status VARCHAR(50) NOT NULL, 
	start_time_unix_nano BIGINT NOT NULL, 
	end_time_unix_nano BIGINT, 
	duration_ns BIGINT GENERATED ALWAYS AS (end_time_unix_nano - start_time_unix_nano) STORED, 
	content TEXT NOT NULL, 
	input_cost FLOAT, 
	output_cost FLOAT, 
	total_cost FLOAT, 
	model_name VARCHAR(500), 
	model_provider VARCHAR(500), 
	CONSTRAINT spans_pk PRIMARY KEY (trace_id, span_id), 
	CONSTRAINT fk_spans_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_spans_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE sql_assessment_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	CONSTRAINT sql_assessment_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_span_cost_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	model_name VARCHAR(500), 
	model_provider VARCHAR(500), 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	CONSTRAINT sql_span_cost_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_metric_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	trace_status VARCHAR(50), 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	p50_value FLOAT, 
	p90_value FLOAT, 
	p99_value FLOAT, 
	CONSTRAINT sql_trace_metric_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_rollup_rebuild_queue (
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	rollup_family VARCHAR(50) NOT NULL, 
	CONSTRAINT sql_trace_rollup_rebuild_queue_pk PRIMARY KEY (experiment_id, rollup_day, rollup_family)
);
CREATE TABLE "tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT tag_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "tags" VALUES('experiment','train','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('folder','/project/outputs/2026-12-23/06-43-40.737043_train','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('code.digest','e77b1dce8df3efd4','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('code.version','0.1.0','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('host','laptop','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('pid','6083','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('mlflow.source.name','rheoexp','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('working_folder','/project','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('alive_at','1798008222','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('mlflow.user','ice','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('mlflow.runName','train','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('data.digest','fb8b6aa5efac2e3a','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('headline','velocity_error,velocity_misfit,stress_misfit,viscosity_decades,roughness,nonlinearity,seconds/training','5ba674069fef42ba84743b77f83cb810');
INSERT INTO "tags" VALUES('experiment','sweep_regularization','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('folder','/project/outputs/2026-12-23/06-44-20.859649_sweep_regularization_sweep','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('code.digest','e77b1dce8df3efd4','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('code.version','0.1.0','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('host','laptop','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('pid','6683','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('mlflow.source.name','rheoexp','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('working_folder','/project','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('alive_at','1798008269','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('mlflow.user','ice','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('mlflow.runName','sweep_regularization','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('experiment','sweep_regularization','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('folder','/project/outputs/2026-12-23/06-44-20.859649_sweep_regularization_sweep/0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('code.digest','e77b1dce8df3efd4','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('code.version','0.1.0','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('host','laptop','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('pid','7052','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('mlflow.source.name','rheoexp','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('working_folder','/project','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('alive_at','1798008289','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('mlflow.user','ice','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('mlflow.parentRunId','860c3b887b9a45fd9a6cb8ef025fd611','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('mlflow.runName','trial 0: penalty.alpha2=0.03 penalty.beta2=1.5e-05','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('experiment','sweep_regularization','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('folder','/project/outputs/2026-12-23/06-44-20.859649_sweep_regularization_sweep/1','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('code.digest','e77b1dce8df3efd4','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('code.version','0.1.0','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('host','laptop','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('pid','7053','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('mlflow.source.name','rheoexp','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('working_folder','/project','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('alive_at','1798008291','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('mlflow.user','ice','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('mlflow.parentRunId','860c3b887b9a45fd9a6cb8ef025fd611','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('mlflow.runName','trial 1: penalty.alpha2=88.2 penalty.beta2=7.94e-06','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('data.digest','fb8b6aa5efac2e3a','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('headline','cv/velocity_error,roughness,nonlinearity','299589dfdace435caf44a2bfe8da4d5f');
INSERT INTO "tags" VALUES('data.digest','fb8b6aa5efac2e3a','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('headline','cv/velocity_error,roughness,nonlinearity','6d23e815ea0944d4a5ed54b20f225551');
INSERT INTO "tags" VALUES('sweep','python -m rheoexp -m +experiment=sweep_regularization hydra.sweeper.repeats=0 hydra.sweeper.n_trials=2 data.path=profiles.csv optimizer.updates=4 solver.elements=20 training.stress_iterations=2 training.velocity_iterations=2 training.distillation_iterations=12','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('experiment','train','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('folder','/project/outputs/2026-12-23/06-44-20.859649_sweep_regularization_sweep/2','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('code.digest','e77b1dce8df3efd4','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('code.version','0.1.0','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('host','laptop','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('pid','7052','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('mlflow.source.name','rheoexp','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('working_folder','/project','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('alive_at','1798008337','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('mlflow.user','ice','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('mlflow.parentRunId','860c3b887b9a45fd9a6cb8ef025fd611','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('mlflow.runName','trial 0 on all data','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('experiment','train','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('folder','/project/outputs/2026-12-23/06-44-20.859649_sweep_regularization_sweep/3','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('code.digest','e77b1dce8df3efd4','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('code.version','0.1.0','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('host','laptop','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('pid','7053','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('mlflow.source.name','rheoexp','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('working_folder','/project','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('alive_at','1798008337','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('mlflow.user','ice','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('mlflow.parentRunId','860c3b887b9a45fd9a6cb8ef025fd611','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('mlflow.runName','trial 0 with too small weights','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('data.digest','fb8b6aa5efac2e3a','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('data.digest','fb8b6aa5efac2e3a','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('headline','velocity_error,velocity_misfit,stress_misfit,viscosity_decades,roughness,nonlinearity,seconds/training','57fe4b70a1df496cbbe694341a3b61dc');
INSERT INTO "tags" VALUES('headline','velocity_error,velocity_misfit,stress_misfit,viscosity_decades,roughness,nonlinearity,seconds/training','b76c82beefd64aefbacf06cc7a2b05f1');
INSERT INTO "tags" VALUES('experiment','train','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('folder','/project/outputs/2026-12-23/06-44-20.859649_sweep_regularization_sweep/4','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('code.digest','e77b1dce8df3efd4','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('code.version','0.1.0','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('host','laptop','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('pid','7053','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('mlflow.source.name','rheoexp','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('working_folder','/project','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('alive_at','1798008361','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('mlflow.user','ice','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('mlflow.parentRunId','860c3b887b9a45fd9a6cb8ef025fd611','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('mlflow.runName','trial 0 with too large weights','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('data.digest','fb8b6aa5efac2e3a','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('headline','velocity_error,velocity_misfit,stress_misfit,viscosity_decades,roughness,nonlinearity,seconds/training','ad714338b78e4999844298a4031bd4b8');
INSERT INTO "tags" VALUES('headline','cv/velocity_error,sweep/first_error,sweep/complete,sweep/pruned,sweep/fail','860c3b887b9a45fd9a6cb8ef025fd611');
INSERT INTO "tags" VALUES('mlflow.note.content','    run                                                  id        status    penalty.alpha2     penalty.beta2         cv/velocity_error  roughness  nonlinearity  velocity_error  velocity_misfit
    trial 0: penalty.alpha2=0.03 penalty.beta2=1.5e-05   299589df  finished  0.03               1.5e-05               0.01961            0.5        0.4521
    trial 1: penalty.alpha2=88.2 penalty.beta2=7.94e-06  6d23e815  finished  88.24861256511204  7.93568985087913e-06  0.02443            3.741e-07  1.678e-06
    trial 0 on all data                                  b76c82be  finished  0.03               1.5e-05                                  0.6186     0.4914        0.01207         0.01658
    trial 0 with too small weights                       57fe4b70  finished  0.0001             1e-08                                    0.6423     0.5321        0.01085         0.01596
    trial 0 with too large weights                       ad714338  finished  100.0              0.1                                      6.301e-16  2.923e-15     0.01931         0.02897','860c3b887b9a45fd9a6cb8ef025fd611');
CREATE TABLE "trace_info" (
	request_id VARCHAR(50) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	timestamp_ms BIGINT NOT NULL, 
	execution_time_ms BIGINT, 
	status VARCHAR(50) NOT NULL, 
	client_request_id VARCHAR(50), 
	request_preview VARCHAR(1000), 
	response_preview VARCHAR(1000), 
	db_payload_generation INTEGER DEFAULT '0' NOT NULL, trace_name VARCHAR(4096), session_id VARCHAR(250), input_tokens BIGINT, output_tokens BIGINT, total_tokens BIGINT, cache_read_input_tokens BIGINT, cache_creation_input_tokens BIGINT, cache_creation_input_tokens_above_1hr BIGINT, input_cost FLOAT, output_cost FLOAT, total_cost FLOAT, 
	CONSTRAINT trace_info_pk PRIMARY KEY (request_id), 
	CONSTRAINT fk_trace_info_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE trace_metrics (
	request_id VARCHAR(50) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT, 
	CONSTRAINT trace_metrics_pk PRIMARY KEY (request_id, "key"), 
	CONSTRAINT fk_trace_metrics_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_request_metadata" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	request_id VARCHAR(50) NOT NULL, 
	CONSTRAINT trace_request_metadata_pk PRIMARY KEY ("key", request_id), 
	CONSTRAINT fk_trace_request_metadata_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	request_id VARCHAR(50) NOT NULL, 
	CONSTRAINT trace_tag_pk PRIMARY KEY ("key", request_id), 
	CONSTRAINT fk_trace_tags_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE webhook_events (
	webhook_id VARCHAR(256) NOT NULL, 
	entity VARCHAR(50) NOT NULL, 
	action VARCHAR(50) NOT NULL, 
	CONSTRAINT webhook_event_pk PRIMARY KEY (webhook_id, entity, action), 
	FOREIGN KEY(webhook_id) REFERENCES webhooks (webhook_id) ON DELETE cascade
);
CREATE TABLE "webhooks" (
	webhook_id VARCHAR(256) NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	description VARCHAR(1000), 
	url VARCHAR(500) NOT NULL, 
	status VARCHAR(20) DEFAULT 'ACTIVE' NOT NULL, 
	secret VARCHAR(1000), 
	creation_timestamp BIGINT, 
	last_updated_timestamp BIGINT, 
	deleted_timestamp BIGINT, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT webhook_pk PRIMARY KEY (webhook_id)
);
CREATE TABLE workspaces (
	name VARCHAR(63) NOT NULL, 
	description TEXT, 
	default_artifact_root TEXT, trace_archival_location TEXT, trace_archival_retention VARCHAR(32), 
	CONSTRAINT workspaces_pk PRIMARY KEY (name)
);
INSERT INTO "workspaces" VALUES('default','Default workspace for legacy resources',NULL,NULL,NULL);
CREATE INDEX index_metrics_run_uuid ON metrics (run_uuid);
CREATE INDEX index_latest_metrics_run_uuid ON latest_metrics (run_uuid);
CREATE INDEX index_inputs_destination_type_destination_id_source_type ON inputs (destination_type, destination_id, source_type);
CREATE INDEX index_inputs_input_uuid ON inputs (input_uuid);
CREATE INDEX index_params_run_uuid ON params (run_uuid);
CREATE INDEX index_trace_tags_request_id ON trace_tags (request_id);
CREATE INDEX index_trace_request_metadata_request_id ON trace_request_metadata (request_id);
CREATE INDEX index_tags_run_uuid ON tags (run_uuid);
CREATE INDEX index_datasets_experiment_id_dataset_source_type ON datasets (experiment_id, dataset_source_type);
CREATE INDEX index_datasets_dataset_uuid ON datasets (dataset_uuid);
CREATE INDEX index_logged_model_metrics_model_id ON logged_model_metrics (model_id);
CREATE INDEX index_entity_associations_association_id ON entity_associations (association_id);
CREATE INDEX index_entity_associations_reverse_lookup ON entity_associations (destination_type, destination_id, source_type, source_id);
CREATE INDEX idx_webhook_events_entity ON webhook_events (entity);
CREATE INDEX idx_webhook_events_action ON webhook_events (action);
CREATE INDEX idx_webhook_events_entity_action ON webhook_events (entity, action);
CREATE UNIQUE INDEX index_scorers_experiment_id_scorer_name ON scorers (experiment_id, scorer_name);
CREATE INDEX index_scorer_versions_scorer_id ON scorer_versions (scorer_id);
CREATE INDEX index_evaluation_dataset_tags_dataset_id ON evaluation_dataset_tags (dataset_id);
CREATE INDEX index_evaluation_dataset_records_dataset_id ON evaluation_dataset_records (dataset_id);
CREATE INDEX index_endpoint_model_mappings_endpoint_id ON endpoint_model_mappings (endpoint_id);
CREATE INDEX index_endpoint_model_mappings_model_definition_id ON endpoint_model_mappings (model_definition_id);
CREATE INDEX index_endpoint_tags_endpoint_id ON endpoint_tags (endpoint_id);
CREATE INDEX index_trace_metrics_request_id ON trace_metrics (request_id);
CREATE UNIQUE INDEX unique_endpoint_model_linkage_mapping ON endpoint_model_mappings (endpoint_id, model_definition_id, linkage_type);
CREATE INDEX index_span_metrics_trace_id_span_id ON span_metrics (trace_id, span_id);
CREATE INDEX index_evaluation_datasets_created_time ON evaluation_datasets (created_time);
CREATE INDEX index_evaluation_datasets_name ON evaluation_datasets (name);
CREATE INDEX idx_webhooks_status ON webhooks (status);
CREATE INDEX idx_webhooks_name ON webhooks (name);
CREATE TRIGGER prevent_secrets_aad_mutation
BEFORE UPDATE ON secrets
FOR EACH ROW
WHEN OLD.secret_id != NEW.secret_id OR OLD.secret_name != NEW.secret_name
BEGIN
    SELECT RAISE(ABORT, 'secret_id and secret_name are immutable (used as AAD in encryption)');
END;
CREATE INDEX index_model_definitions_secret_id ON model_definitions (secret_id);
CREATE INDEX index_model_definitions_provider ON model_definitions (provider);
CREATE INDEX index_jobs_name_status_creation_time ON jobs (job_name, workspace, status, creation_time);
CREATE INDEX idx_experiments_workspace ON experiments (workspace);
CREATE INDEX idx_registered_models_workspace ON registered_models (workspace);
CREATE INDEX idx_experiments_workspace_creation_time ON experiments (workspace, creation_time);
CREATE INDEX idx_evaluation_datasets_workspace ON evaluation_datasets (workspace);
CREATE INDEX idx_webhooks_workspace ON webhooks (workspace);
CREATE INDEX idx_secrets_workspace ON secrets (workspace);
CREATE INDEX idx_endpoints_workspace ON endpoints (workspace);
CREATE INDEX idx_model_definitions_workspace ON model_definitions (workspace);
CREATE INDEX idx_budget_policies_workspace ON budget_policies (workspace);
CREATE INDEX index_issues_experiment_id ON issues (experiment_id);
CREATE INDEX index_issues_source_run_id ON issues (source_run_id);
CREATE INDEX index_issues_status ON issues (status);
CREATE INDEX index_metrics_run_uuid_key_step ON metrics (run_uuid, "key", step);
CREATE INDEX idx_guardrails_workspace ON guardrails (workspace);
CREATE INDEX idx_guardrails_scorer ON guardrails (scorer_id, scorer_version);
CREATE INDEX idx_guardrail_configs_endpoint_id ON guardrail_configs (endpoint_id);
CREATE INDEX idx_guardrail_configs_guardrail_id ON guardrail_configs (guardrail_id);
CREATE INDEX idx_model_version_tags_workspace_name_version ON model_version_tags (workspace, name, version);
CREATE INDEX idx_registered_model_tags_workspace_name ON registered_model_tags (workspace, name);
CREATE INDEX index_label_schemas_experiment_id ON label_schemas (experiment_id);
CREATE INDEX index_review_queues_experiment_id ON review_queues (experiment_id);
CREATE INDEX index_review_queue_users_user_id ON review_queue_users (user_id);
CREATE INDEX index_review_queue_items_queue_id_status ON review_queue_items (queue_id, status);
CREATE INDEX index_review_queue_items_item_id ON review_queue_items (item_id);
CREATE INDEX index_review_queue_label_schemas_schema_id ON review_queue_label_schemas (schema_id);
CREATE INDEX idx_mcp_server_versions_latest ON mcp_server_versions (workspace, name, status, version_major DESC, version_minor DESC, version_patch DESC);
CREATE INDEX ix_mcp_access_endpoints_server_name ON mcp_access_endpoints (workspace, server_name);
CREATE INDEX ix_mcp_access_endpoints_version ON mcp_access_endpoints (workspace, server_name, server_version);
CREATE INDEX ix_mcp_access_endpoints_alias ON mcp_access_endpoints (workspace, server_name, server_alias);
CREATE INDEX idx_budget_policies_target_value ON budget_policies (target_value);
CREATE INDEX index_trace_info_experiment_id_timestamp_ms ON trace_info (experiment_id, timestamp_ms);
CREATE INDEX index_trace_info_timestamp_ms_request_id ON trace_info (timestamp_ms, request_id);
CREATE INDEX index_assessments_assessment_type ON assessments (assessment_type);
CREATE INDEX index_assessments_trace_id_created_timestamp ON assessments (trace_id, created_timestamp);
CREATE INDEX index_assessments_run_id_created_timestamp ON assessments (run_id, created_timestamp);
CREATE INDEX index_assessments_last_updated_timestamp ON assessments (last_updated_timestamp);
CREATE INDEX index_spans_experiment_id_status_type ON spans (experiment_id, status, type);
CREATE INDEX index_spans_experiment_id_duration ON spans (experiment_id, duration_ns);
CREATE INDEX index_spans_experiment_id_start_time ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX index_spans_experiment_id_type_status ON spans (experiment_id, type, status);
CREATE INDEX index_trace_info_experiment_id_session_id ON trace_info (experiment_id, session_id);
CREATE INDEX idx_trace_rollups_lookup ON sql_trace_metric_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, trace_status);
CREATE INDEX idx_span_cost_rollups_lookup ON sql_span_cost_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, model_name, model_provider);
CREATE INDEX idx_assessment_rollups_lookup ON sql_assessment_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set);
CREATE INDEX idx_spans_cost_trace_time_cover ON spans (trace_id, start_time_unix_nano);
CREATE INDEX idx_spans_cost_exp_time_cover ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX idx_assessments_exp_trace_ts ON assessments (experiment_id, trace_timestamp_ms);
CREATE INDEX idx_assessments_exp_trace_ts_name ON assessments (experiment_id, trace_timestamp_ms, name);
CREATE INDEX idx_assessments_exp_name_valid ON assessments (experiment_id, name, valid);
CREATE INDEX index_job_locks_job_id ON job_locks (job_id);
CREATE INDEX index_jobs_status_lease_expires_at ON jobs (status, lease_expires_at);
CREATE INDEX ix_skill_versions_latest_lookup ON skill_versions (workspace, organization, name, status, version);
CREATE INDEX ix_skill_versions_digest ON skill_versions (workspace, organization, name, digest);
CREATE INDEX index_issues_experiment_last_seen ON issues (experiment_id, last_seen_timestamp);
CREATE INDEX index_issues_experiment_updated ON issues (experiment_id, last_updated_timestamp);
CREATE INDEX index_issue_categories_hash ON issue_categories (category_hash);
COMMIT;
