# For a service that publishes the agent's meters through rmrscope-micrometer and Spring Boot's Actuator.
rule_files:
  - rules.yml

scrape_configs:
  - job_name: rmrscope
    scrape_interval: 15s
    metrics_path: /actuator/prometheus
    static_configs:
      - targets: ["127.0.0.1:8080"]
    # Gives the histograms the names that the dashboards and rules ask for.
    metric_relabel_configs:
      - source_labels: [__name__]
        regex: rmrscope_lock_(wait|hold)_histogram_total
        target_label: __name__
        replacement: rmrscope_lock_${1}_seconds_bucket
      - source_labels: [__name__]
        regex: rmrscope_lock_rmr_histogram_total
        target_label: __name__
        replacement: rmrscope_lock_rmr_bucket
      - source_labels: [__name__]
        regex: rmrscope_lock_rmr_(count|sum)_total
        target_label: __name__
        replacement: rmrscope_lock_rmr_${1}
