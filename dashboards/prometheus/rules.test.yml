# Run with: promtool test rules rules.test.yml
# Each alert has a case that fires it, beside one that must not.
rule_files:
  - rules.yml
evaluation_interval: 1m

tests:
  - name: contention is judged by time waited, open waits included
    interval: 1m
    input_series:
      # Three threads wait for a lock that is never released.
      - { series: 'rmrscope_lock_waited_seconds_total{job="j",instance="i",lock="held"}', values: 0+180x25 }
      - { series: 'rmrscope_lock_waiting_threads{job="j",instance="i",lock="held"}', values: 3+0x25 }
      - { series: 'rmrscope_lock_wait_seconds_count{job="j",instance="i",lock="held"}', values: 0+0x25 }
      # A short queue that moves.
      - { series: 'rmrscope_lock_waited_seconds_total{job="j",instance="i",lock="moving"}', values: 0+30x25 }
      - { series: 'rmrscope_lock_waiting_threads{job="j",instance="i",lock="moving"}', values: 1+0x25 }
      - { series: 'rmrscope_lock_wait_seconds_count{job="j",instance="i",lock="moving"}', values: 0+600x25 }
      # Acquires that are slow for want of a CPU, and meet no other thread.
      - { series: 'rmrscope_lock_waited_seconds_total{job="j",instance="i",lock="private"}', values: 0+0x25 }
      - { series: 'rmrscope_lock_waiting_threads{job="j",instance="i",lock="private"}', values: 0+0x25 }
      - { series: 'rmrscope_lock_acquisitions_total{job="j",instance="i",lock="private"}', values: 0+6000x25 }
      - { series: 'rmrscope_lock_wait_seconds_count{job="j",instance="i",lock="private"}', values: 0+6000x25 }
      - { series: 'rmrscope_lock_wait_seconds_sum{job="j",instance="i",lock="private"}', values: 0+240x25 }
    promql_expr_test:
      - expr: sum by (lock) (instance_lock:rmrscope_waiting_threads:rate5m)
        eval_time: 10m
        exp_samples:
          - { labels: '{lock="held"}', value: 3 }
          - { labels: '{lock="moving"}', value: 0.5 }
          - { labels: '{lock="private"}', value: 0 }
    alert_rule_test:
      - alertname: RmrscopeLockContended
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: i, lock: held }
            exp_annotations: { summary: "3 threads wait for held on i, on average." }
      - { alertname: RmrscopeLockStuck, eval_time: 3m, exp_alerts: [] }
      - alertname: RmrscopeLockStuck
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: i, lock: held }
            exp_annotations:
              summary: 3 threads are waiting for held on i, and none has got it for minutes.

  - name: an agent that does not measure time waited has it scaled up from the traced passages
    interval: 1m
    input_series:
      # 64 acquisitions a second, of which one is traced and waits 1/32 s: 2 threads.
      - { series: 'rmrscope_lock_acquisitions_total{job="j",instance="i",lock="hot"}', values: 0+3840x45 }
      - { series: 'rmrscope_lock_wait_seconds_count{job="j",instance="i",lock="hot"}', values: 0+60x45 }
      - { series: 'rmrscope_lock_wait_seconds_sum{job="j",instance="i",lock="hot"}', values: 0+1.875x45 }
      # A quarter of the acquisitions: half a thread.
      - { series: 'rmrscope_lock_acquisitions_total{job="j",instance="i",lock="warm"}', values: 0+960x45 }
      - { series: 'rmrscope_lock_wait_seconds_count{job="j",instance="i",lock="warm"}', values: 0+60x45 }
      - { series: 'rmrscope_lock_wait_seconds_sum{job="j",instance="i",lock="warm"}', values: 0+1.875x45 }
      # An idle lock gives no sample, where a plain division would give NaN.
      - { series: 'rmrscope_lock_acquisitions_total{job="j",instance="i",lock="idle"}', values: 7+0x45 }
      - { series: 'rmrscope_lock_wait_seconds_count{job="j",instance="i",lock="idle"}', values: 7+0x45 }
      - { series: 'rmrscope_lock_wait_seconds_sum{job="j",instance="i",lock="idle"}', values: 1+0x45 }
      - { series: 'rmrscope_lock_acquisitions_total{job="j",instance="i",lock="(other)"}', values: 0+3840x45 }
      - { series: 'rmrscope_lock_wait_seconds_count{job="j",instance="i",lock="(other)"}', values: 0+60x45 }
      - { series: 'rmrscope_lock_wait_seconds_sum{job="j",instance="i",lock="(other)"}', values: 0+1.875x45 }
    promql_expr_test:
      - expr: sum by (lock) (instance_lock:rmrscope_waiting_threads:rate5m)
        eval_time: 10m
        exp_samples:
          - { labels: '{lock="hot"}', value: 2 }
          - { labels: '{lock="warm"}', value: 0.5 }
          - { labels: '{lock="(other)"}', value: 2 }
      - expr: sum(lock:rmrscope_acquisitions:rate5m{lock="hot"})
        eval_time: 10m
        exp_samples:
          - { labels: "{}", value: 64 }
    alert_rule_test:
      - { alertname: RmrscopeLockContended, eval_time: 5m, exp_alerts: [] }
      - alertname: RmrscopeLockContended
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: i, lock: hot }
            exp_annotations: { summary: "2 threads wait for hot on i, on average." }
      - { alertname: RmrscopeWaitsInOverflow, eval_time: 20m, exp_alerts: [] }
      - alertname: RmrscopeWaitsInOverflow
        eval_time: 40m
        exp_alerts:
          - exp_labels: { severity: info, job: j, instance: i, lock: (other) }
            exp_annotations:
              summary: Locks beyond the series cap are contended on i. Its report names them.

  - name: percentiles and means weigh every passage in the fleet alike
    interval: 1m
    input_series:
      # Half of the waits for "slow" are long. Those for "rare" are all long on one quiet JVM only.
      - { series: 'rmrscope_lock_wait_seconds_bucket{job="j",instance="a",lock="slow",le="0.1"}', values: 0+30x20 }
      - { series: 'rmrscope_lock_wait_seconds_bucket{job="j",instance="a",lock="slow",le="0.25"}', values: 0+60x20 }
      - { series: 'rmrscope_lock_wait_seconds_bucket{job="j",instance="a",lock="slow",le="+Inf"}', values: 0+60x20 }
      - { series: 'rmrscope_lock_wait_seconds_bucket{job="j",instance="a",lock="rare",le="0.1"}', values: 0+0x20 }
      - { series: 'rmrscope_lock_wait_seconds_bucket{job="j",instance="a",lock="rare",le="0.25"}', values: 0+1x20 }
      - { series: 'rmrscope_lock_wait_seconds_bucket{job="j",instance="a",lock="rare",le="+Inf"}', values: 0+1x20 }
      - { series: 'rmrscope_lock_wait_seconds_bucket{job="j",instance="b",lock="rare",le="0.1"}', values: 0+999x20 }
      - { series: 'rmrscope_lock_wait_seconds_bucket{job="j",instance="b",lock="rare",le="0.25"}', values: 0+999x20 }
      - { series: 'rmrscope_lock_wait_seconds_bucket{job="j",instance="b",lock="rare",le="+Inf"}', values: 0+999x20 }
      # Three passages of 2 RMRs for each one of 10: a mean of 4.
      - { series: 'rmrscope_lock_rmr_count{job="j",instance="a",lock="slow",model="cc"}', values: 0+180x20 }
      - { series: 'rmrscope_lock_rmr_sum{job="j",instance="a",lock="slow",model="cc"}', values: 0+360x20 }
      - { series: 'rmrscope_lock_rmr_count{job="j",instance="b",lock="slow",model="cc"}', values: 0+60x20 }
      - { series: 'rmrscope_lock_rmr_sum{job="j",instance="b",lock="slow",model="cc"}', values: 0+600x20 }
    promql_expr_test:
      - expr: sum by (lock, model) (lock_model:rmrscope_rmr:mean5m)
        eval_time: 10m
        exp_samples:
          - { labels: '{lock="slow",model="cc"}', value: 4 }
    alert_rule_test:
      - alertname: RmrscopeLongWaits
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: warning, job: j, lock: slow }
            exp_annotations: { summary: One in a hundred acquires of slow waits over 100 ms. }

  - name: remote hand-overs matter only where nodes are real
    interval: 1m
    input_series:
      - { series: 'rmrscope_agent_info{job="j",instance="a",nodes="numa"}', values: 1+0x45 }
      - { series: 'rmrscope_lock_handovers_total{job="j",instance="a",lock="l",locality="remote"}', values: 0+180x45 }
      - { series: 'rmrscope_lock_handovers_total{job="j",instance="a",lock="l",locality="local"}', values: 0+60x45 }
      - { series: 'rmrscope_lock_acquisitions_total{job="j",instance="a",lock="l"}', values: 0+240x45 }
      - { series: 'rmrscope_lock_wait_seconds_count{job="j",instance="a",lock="l"}', values: 0+240x45 }
      - { series: 'rmrscope_lock_wait_seconds_sum{job="j",instance="a",lock="l"}', values: 0+30x45 }
      - { series: 'rmrscope_agent_info{job="j",instance="b",nodes="thread"}', values: 1+0x45 }
      - { series: 'rmrscope_lock_handovers_total{job="j",instance="b",lock="l",locality="remote"}', values: 0+240x45 }
      - { series: 'rmrscope_lock_acquisitions_total{job="j",instance="b",lock="l"}', values: 0+240x45 }
      - { series: 'rmrscope_lock_wait_seconds_count{job="j",instance="b",lock="l"}', values: 0+240x45 }
      - { series: 'rmrscope_lock_wait_seconds_sum{job="j",instance="b",lock="l"}', values: 0+30x45 }
    promql_expr_test:
      - expr: sum by (instance) (instance_lock:rmrscope_remote_handovers:ratio5m)
        eval_time: 10m
        exp_samples:
          - { labels: '{instance="a"}', value: 0.75 }
          - { labels: '{instance="b"}', value: 1 }
    alert_rule_test:
      - alertname: RmrscopeHandoversCrossNodes
        eval_time: 40m
        exp_alerts:
          - exp_labels: { severity: info, job: j, instance: a, lock: l }
            exp_annotations:
              summary: l is contended on a, and most of its hand-overs cross nodes.

  - name: a faulty agent is told from a quiet application
    interval: 1m
    input_series:
      - { series: 'rmrscope_agent_tracing{job="j",instance="a"}', values: 1 1 0+0x30 }
      - { series: 'rmrscope_agent_errors_total{job="j",instance="a"}', values: 0 0 1+0x30 }
      - { series: 'rmrscope_agent_tracing{job="j",instance="b"}', values: 1+0x32 }
      - { series: 'rmrscope_agent_errors_total{job="j",instance="b"}', values: 0+0x32 }
    alert_rule_test:
      - alertname: RmrscopeNotTracing
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: a }
            exp_annotations:
              summary: A fault turned tracing off on a, so its locks only look quiet.
      - alertname: RmrscopeAgentErrors
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: info, job: j, instance: a }
            exp_annotations:
              summary: The agent on a met faults. Its log and its report say which.
      - { alertname: RmrscopeAgentErrors, eval_time: 30m, exp_alerts: [] }

  - name: a fault before the first scrape alerts once
    interval: 1m
    input_series:
      # A failed scrape in minute 21 does not make the series new again.
      - { series: 'rmrscope_agent_errors_total{job="j",instance="a"}', values: 1+0x20 stale 1+0x30 }
      - { series: 'rmrscope_agent_errors_total{job="j",instance="b"}', values: 0+0x52 }
    alert_rule_test:
      - alertname: RmrscopeAgentErrors
        eval_time: 1m
        exp_alerts:
          - exp_labels: { severity: info, job: j, instance: a }
            exp_annotations:
              summary: The agent on a met faults. Its log and its report say which.
      - { alertname: RmrscopeAgentErrors, eval_time: 22m, exp_alerts: [] }
      - { alertname: RmrscopeAgentErrors, eval_time: 36m, exp_alerts: [] }

  - name: a deadlock alerts at once, and a stuck lock only if it stays so
    interval: 1m
    input_series:
      - { series: 'rmrscope_hangs{job="j",instance="dead",kind="deadlock"}', values: 0 0 1 1 1 1 }
      - { series: 'rmrscope_hangs{job="j",instance="dead",kind="abandoned"}', values: 0 0 0 0 0 1 }
      - { series: 'rmrscope_hangs{job="j",instance="leak",kind="stuck"}', values: 0 0 1 1 1 1 }
      - { series: 'rmrscope_hangs{job="j",instance="slow",kind="stuck"}', values: 1 0 1 1 0 1 }
    alert_rule_test:
      - { alertname: RmrscopeHang, eval_time: 1m, exp_alerts: [] }
      - alertname: RmrscopeHang
        eval_time: 2m
        exp_alerts:
          - &deadlock
            exp_labels: { severity: critical, job: j, instance: dead, kind: deadlock }
            exp_annotations:
              summary: Threads are hung on dead (deadlock). Save its report before you restart it.
      - alertname: RmrscopeHang
        eval_time: 5m
        exp_alerts:
          - *deadlock
          - exp_labels: { severity: critical, job: j, instance: dead, kind: abandoned }
            exp_annotations:
              summary: Threads are hung on dead (abandoned). Save its report before you restart it.
      - { alertname: RmrscopeNothingReleased, eval_time: 3m, exp_alerts: [] }
      - alertname: RmrscopeNothingReleased
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: warning, job: j, instance: leak, kind: stuck }
            exp_annotations:
              summary: Threads on leak wait for something that is not being released. Its report names it.
