groups:
  - name: rmrscope-locks
    rules:
      # Time waited per second, which is how many threads wait on average. An agent of release 0.1.0
      # does not measure it: there it is the mean wait times the rate of acquisitions.
      - record: instance_lock:rmrscope_waiting_threads:rate5m
        expr: |
          sum by (job, instance, arm, lock) (
            rate(rmrscope_lock_waited_seconds_total[5m])
            or
            rate(rmrscope_lock_wait_seconds_sum[5m])
            / (rate(rmrscope_lock_wait_seconds_count[5m]) > 0)
            * rate(rmrscope_lock_acquisitions_total[5m])
          )
      - record: lock:rmrscope_acquisitions:rate5m
        expr: sum by (job, arm, lock) (rate(rmrscope_lock_acquisitions_total[5m]))
      - record: lock:rmrscope_wait_seconds:p99_5m
        expr: |
          histogram_quantile(0.99,
            sum by (job, arm, lock, le) (rate(rmrscope_lock_wait_seconds_bucket[5m]))
          ) >= 0
      - record: lock_model:rmrscope_rmr:mean5m
        expr: |
          sum by (job, arm, lock, model) (rate(rmrscope_lock_rmr_sum[5m]))
          / (sum by (job, arm, lock, model) (rate(rmrscope_lock_rmr_count[5m])) > 0)
      - record: instance_lock:rmrscope_remote_handovers:ratio5m
        expr: |
          sum by (job, instance, arm, lock) (rate(rmrscope_lock_handovers_total{locality="remote"}[5m]))
          / (sum by (job, instance, arm, lock) (rate(rmrscope_lock_handovers_total[5m])) > 0)

      - alert: RmrscopeLockContended
        expr: instance_lock:rmrscope_waiting_threads:rate5m{lock!="(other)"} > 1
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value | humanize }} threads wait for {{ $labels.lock }} on {{ $labels.instance }}, on average."
      # Every wait that ends in an acquire is in the histogram. A lock's shared and exclusive entries
      # are taken apart, so that readers who keep coming do not hide a writer who never gets in.
      - alert: RmrscopeLockStuck
        expr: |
          sum by (job, instance, arm, lock, access) (rmrscope_lock_waiting_threads) > 0
          unless
          sum by (job, instance, arm, lock, access) (increase(rmrscope_lock_wait_seconds_count[5m])) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value }} threads are waiting for {{ $labels.lock }} on {{ $labels.instance }}, and none has got it for minutes."
      - alert: RmrscopeLongWaits
        expr: lock:rmrscope_wait_seconds:p99_5m > 0.1
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "One in a hundred acquires of {{ $labels.lock }} waits over 100 ms."
      # With nodes=thread every hand-over is remote by definition, so those JVMs are left out.
      - alert: RmrscopeHandoversCrossNodes
        expr: |
          instance_lock:rmrscope_remote_handovers:ratio5m > 0.5
          and instance_lock:rmrscope_waiting_threads:rate5m > 0.25
          and on (job, instance) rmrscope_agent_info{nodes!="thread"}
        for: 30m
        labels:
          severity: info
        annotations:
          summary: "{{ $labels.lock }} is contended on {{ $labels.instance }}, and most of its hand-overs cross nodes."
      - alert: RmrscopeWaitsInOverflow
        expr: instance_lock:rmrscope_waiting_threads:rate5m{lock="(other)"} > 0.25
        for: 30m
        labels:
          severity: info
        annotations:
          summary: "Locks beyond the series cap are contended on {{ $labels.instance }}. Its report names them."

  - name: rmrscope-hangs
    rules:
      # Neither ends by itself, so there is nothing to wait for.
      - alert: RmrscopeHang
        expr: rmrscope_hangs{kind=~"deadlock|abandoned"} > 0
        labels:
          severity: critical
        annotations:
          summary: "Threads are hung on {{ $labels.instance }} ({{ $labels.kind }}). Save its report before you restart it."
      # One slow call under a lock is stuck after two seconds, and then passes.
      - alert: RmrscopeNothingReleased
        expr: rmrscope_hangs{kind="stuck"} > 0
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: "Threads on {{ $labels.instance }} wait for something that is not being released. Its report names it."

  - name: rmrscope-agent
    rules:
      - alert: RmrscopeNotTracing
        expr: rmrscope_agent_tracing == 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "A fault turned tracing off on {{ $labels.instance }}, so its locks only look quiet."
      # The second half is for faults in a series' first sample, as when a JVM is scraped late.
      - alert: RmrscopeAgentErrors
        expr: |
          increase(rmrscope_agent_errors_total[15m]) > 0
          or
          (rmrscope_agent_errors_total > 0 unless last_over_time(rmrscope_agent_errors_total[15m] offset 15m))
        labels:
          severity: info
        annotations:
          summary: "The agent on {{ $labels.instance }} met faults. Its log and its report say which."
