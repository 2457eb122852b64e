// Prometheus and Alertmanager link to /graph?g0.expr=…; this opens such a link on a host with no rewrite rules.
location.replace(`../#/query${location.search}`);
