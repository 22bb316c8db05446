# promtool test rules alerts.test.yaml
# Each case names all the alerts that fire, so any other that does fails it. Values are a minute apart.
rule_files: [alerts.yaml]
evaluation_interval: 1m

tests:
  - name: a healthy cluster
    interval: 1m
    input_series:
      - &controller {series: 'swan_controller{job="swan", instance="a", silo="a"}', values: 1x70}
      - {series: 'swan_controller{job="swan", instance="b", silo="b"}', values: 0x70}
      - {series: 'up{job="swan", instance="a"}', values: 1x70}
      - {series: 'up{job="swan", instance="b"}', values: 1x70}
      - &clustered {series: 'swan_clustered{job="swan", instance="a"}', values: 1x70}
      - {series: 'swan_silos_answering{job="swan", instance="a"}', values: 2x70}
      - {series: 'swan_paused{job="swan", instance="a"}', values: 0x70}
      - {series: 'swan_shadow{job="swan", instance="a"}', values: 0x70}
      - {series: 'swan_takeovers_total{job="swan", instance="a"}', values: 1x70}
      - {series: 'swan_storage_failures_total{job="swan", instance="a", purpose="lease"}', values: 0x70}
      - &period {series: 'swan_period_seconds{job="swan", instance="a"}', values: 300x70}
      - {series: 'swan_last_round_timestamp_seconds{job="swan", instance="a"}', values: 0+60x70}
      - {series: 'swan_rounds_total{job="swan", instance="a", cause="period", outcome="finished"}', values: 0+1x70}
      - {series: 'swan_rounds_total{job="swan", instance="a", cause="link", outcome="interrupted"}', values: 0+1x70}
      - {series: 'swan_rounds_total{job="swan", instance="a", cause="period", outcome="failed"}', values: 0x70}
      - &switches {series: 'swan_switches{job="swan", instance="a", state="reachable"}', values: 12x70}
      - {series: 'swan_switches{job="swan", instance="a", state="unreachable"}', values: 0x70}
      - {series: 'swan_links{job="swan", instance="a", state="up"}', values: 19x70}
      - {series: 'swan_links{job="swan", instance="a", state="down"}', values: 0x70}
      - {series: 'swan_links{job="swan", instance="a", state="drained"}', values: 1x70}
      - {series: 'swan_drains{job="swan", instance="a", state="drained"}', values: 1x70}
      - {series: 'swan_drains{job="swan", instance="a", state="stuck"}', values: 0x70}
      - {series: 'swan_peak_load_ratio{job="swan", instance="a"}', values: 1x70}
      - &demand {series: 'swan_demand_mbps{job="swan", instance="a", class="interactive"}', values: 100x70}
      - {series: 'swan_carried_mbps{job="swan", instance="a", class="interactive"}', values: 100x70}
      - {series: 'swan_demand_mbps{job="swan", instance="a", class="background"}', values: 900x70}
      - {series: 'swan_carried_mbps{job="swan", instance="a", class="background"}', values: 400x70}
      - {series: 'swan_excess_mbps{job="swan", instance="a", class="elastic", service="s"}', values: 0x70}
      - &granted {series: 'swan_grant_requests_total{job="swan", instance="a", outcome="granted"}', values: 0+900x70}
      - {series: 'swan_grant_requests_total{job="swan", instance="a", outcome="refused"}', values: 0+100x70}
      - {series: 'swan_grant_requests_total{job="swan", instance="a", outcome="failed"}', values: 0x70}
    promql_expr_test:
      - expr: &firing count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 70m
        exp_samples: []
      - expr: count_over_time(ALERTS{alertstate="firing"}[70m])
        eval_time: 70m
        exp_samples: []

  - name: a silo is lost and comes back, and another takes over
    interval: 1m
    input_series:
      - {series: 'swan_controller{job="swan", instance="a", silo="a"}', values: 1x9 stale 0x59}
      - {series: 'swan_controller{job="swan", instance="b", silo="b"}', values: 0x9 1x60}
      - {series: 'up{job="swan", instance="a"}', values: 1x9 0 1x59}
      - {series: 'swan_takeovers_total{job="swan", instance="b"}', values: 0x9 1x60}
      - {series: 'swan_rounds_total{job="swan", instance="b", cause="switch", outcome="failed"}', values: 0x9 2x60}
      - *granted
      - {series: 'swan_grant_requests_total{job="swan", instance="a", outcome="unreachable"}', values: 0x9 300x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 70m
        exp_samples: []
      - expr: count_over_time(ALERTS{alertstate="firing"}[70m])
        eval_time: 70m
        exp_samples: []

  - name: a server that runs alone, with no network yet
    interval: 1m
    input_series:
      - *controller
      - *period
      - {series: 'swan_clustered{job="swan", instance="a"}', values: 0x70}
      - {series: 'swan_silos_answering{job="swan", instance="a"}', values: 1x70}
      - {series: 'swan_last_round_timestamp_seconds{job="swan", instance="a"}', values: 0x70}
      - {series: 'swan_switches{job="swan", instance="a", state="reachable"}', values: 0x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 70m
        exp_samples: []
      - expr: count_over_time(ALERTS{alertstate="firing"}[70m])
        eval_time: 70m
        exp_samples: []

  - name: nothing is scraped
    interval: 1m
    input_series: []
    promql_expr_test:
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="SwanNotScraped"}', value: 1}

  - name: a silo is down, and so is a target of some other kind
    interval: 1m
    input_series:
      - *controller
      - {series: 'swan_controller{job="swan", instance="b", silo="b"}', values: 0 0 stale}
      - {series: 'up{job="swan", instance="b"}', values: 1 1 0x68}
      - {series: 'up{job="node", instance="c"}', values: 0x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="SwanSiloDown"}', value: 1}

  - name: no controller
    interval: 1m
    input_series:
      - {series: 'swan_controller{job="swan", instance="a", silo="a"}', values: 0x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="SwanNoController"}', value: 1}

  - name: two controllers
    interval: 1m
    input_series:
      - *controller
      - {series: 'swan_controller{job="swan", instance="b", silo="b"}', values: 1x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="SwanTwoControllers"}', value: 1}

  - name: no standby
    interval: 1m
    input_series:
      - *controller
      - *clustered
      - {series: 'swan_silos_answering{job="swan", instance="a"}', values: 1x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="SwanNoStandby"}', value: 1}

  - name: frequent takeovers
    interval: 1m
    input_series:
      - *controller
      - {series: 'swan_takeovers_total{job="swan", instance="a"}', values: 0x30 1 1 2}
      - {series: 'swan_takeovers_total{job="swan", instance="b"}', values: 0x30 0 1 1 2}
    promql_expr_test:
      - expr: *firing
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="SwanFrequentTakeovers"}', value: 1}

  - name: storage is failing
    interval: 1m
    input_series:
      - *controller
      - {series: 'swan_storage_failures_total{job="swan", instance="a", purpose="lease"}', values: 0+30x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 8m
        exp_samples:
          - {labels: '{alertname="SwanStorageFailing"}', value: 1}

  - name: rounds have stalled
    interval: 1m
    input_series:
      - *controller
      - *period
      - *switches
      - &stalled {series: 'swan_last_round_timestamp_seconds{job="swan", instance="a"}', values: 60x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 18m
        exp_samples:
          - {labels: '{alertname="SwanRoundsStalled"}', value: 1}

  - name: rounds are failing
    interval: 1m
    input_series:
      - *controller
      - &failing {series: 'swan_rounds_total{job="swan", instance="a", cause="retry", outcome="failed"}', values: 0+6x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="SwanRoundsFailing"}', value: 1}

  - name: paused for long
    interval: 1m
    input_series:
      - *controller
      - &paused {series: 'swan_paused{job="swan", instance="a"}', values: 1x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 61m
        exp_samples:
          - {labels: '{alertname="SwanPausedForLong"}', value: 1}

  - name: a switch is out of reach
    interval: 1m
    input_series:
      - *controller
      - {series: 'swan_switches{job="swan", instance="a", state="unreachable"}', values: 1x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="SwanSwitchOutOfReach"}', value: 1}

  - name: a link is down and damped by turns
    interval: 1m
    input_series:
      - *controller
      - {series: 'swan_links{job="swan", instance="a", state="down"}', values: 1 0 1 0}
      - {series: 'swan_links{job="swan", instance="a", state="damped"}', values: 0 1 0 1}
    promql_expr_test:
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="SwanLinkDown"}', value: 1}

  - name: a link is overloaded
    interval: 1m
    input_series:
      - *controller
      - &overloaded {series: 'swan_peak_load_ratio{job="swan", instance="a"}', values: 1.2x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 11m
        exp_samples:
          - {labels: '{alertname="SwanLinkOverloaded"}', value: 1}

  - name: a drain is stuck
    interval: 1m
    input_series:
      - *controller
      - &stuck {series: 'swan_drains{job="swan", instance="a", state="stuck"}', values: 1x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 16m
        exp_samples:
          - {labels: '{alertname="SwanDrainStuck"}', value: 1}

  - name: interactive traffic is short
    interval: 1m
    input_series:
      - *controller
      - *demand
      - &short {series: 'swan_carried_mbps{job="swan", instance="a", class="interactive"}', values: 90x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="SwanInteractiveShort"}', value: 1}

  - name: a service sends too much
    interval: 1m
    input_series:
      - *controller
      - &excess {series: 'swan_excess_mbps{job="swan", instance="a", class="elastic", service="backups"}', values: 700x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 16m
        exp_samples:
          - {labels: '{alertname="SwanOverAllocation"}', value: 1}
    alert_rule_test:
      - alertname: SwanOverAllocation
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, job: swan, class: elastic, service: backups}
            exp_annotations:
              summary: backups sends 700 Mbps more than is allocated.
              runbook: docs/runbook.md#a-service-sends-more-than-its-allocation

  - name: grants are failing
    interval: 1m
    input_series:
      - *controller
      - *granted
      - &errors {series: 'swan_grant_requests_total{job="swan", instance="a", outcome="failed"}', values: 0+100x70}
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="SwanGrantErrors"}', value: 1}

  - name: a pause excuses rounds and drains, and not what traffic suffers
    interval: 1m
    input_series:
      - *controller
      - *paused
      - *period
      - *switches
      - *stalled
      - *failing
      - *stuck
      - *demand
      - *short
    promql_expr_test:
      - expr: *firing
        eval_time: 30m
        exp_samples:
          - {labels: '{alertname="SwanInteractiveShort"}', value: 1}

  - name: a shadow answers for no traffic, and still tells of a link that is down
    interval: 1m
    input_series:
      - *controller
      - {series: 'swan_shadow{job="swan", instance="a"}', values: 1x70}
      - *paused
      - {series: 'swan_links{job="swan", instance="a", state="down"}', values: 1x70}
      - *overloaded
      - *stuck
      - *demand
      - *short
      - *excess
      - *granted
      - *errors
    promql_expr_test:
      - expr: *firing
        eval_time: 70m
        exp_samples:
          - {labels: '{alertname="SwanLinkDown"}', value: 1}
