# Each Prometheus job is taken to be one cluster. docs/monitoring.md lists these, and alerts.test.yaml tests them.
groups:
  - name: swan-cluster
    rules:
      - alert: SwanNotScraped
        expr: absent(swan_controller)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No silo is being scraped.
          runbook: docs/runbook.md#no-silo-is-scraped

      # A target is known for a silo by what it used to export, so the job may have any name.
      - alert: SwanSiloDown
        expr: up == 0 and on (job, instance) last_over_time(swan_controller[1d])
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The silo at {{ $labels.instance }} cannot be scraped."
          runbook: docs/runbook.md#a-silo-is-down

      - alert: SwanNoController
        expr: sum by (job) (swan_controller) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No silo is the controller, so nothing will be moved off a link that fails.
          runbook: docs/runbook.md#no-controller

      # Silos are scraped at different moments, so an ordinary takeover can show two for one interval.
      - alert: SwanTwoControllers
        expr: sum by (job) (swan_controller) > 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value }} silos each take themselves for the controller."
          runbook: docs/runbook.md#two-controllers

      - alert: SwanNoStandby
        expr: max by (job) (swan_silos_answering and swan_clustered == 1) < 2
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: No other silo could take over.
          runbook: docs/runbook.md#no-standby

      # A rolling update of three silos can take three.
      - alert: SwanFrequentTakeovers
        expr: round(sum by (job) (increase(swan_takeovers_total[30m]))) > 3
        labels: {severity: warning}
        annotations:
          summary: "The controller has changed {{ $value }} times in half an hour."
          runbook: docs/runbook.md#frequent-takeovers

      - alert: SwanStorageFailing
        expr: sum by (job, instance) (rate(swan_storage_failures_total[2m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The silo at {{ $labels.instance }} keeps failing to reach storage."
          runbook: docs/runbook.md#storage-is-failing

  - name: swan-rounds
    rules:
      # Without a network there are no rounds.
      - alert: SwanRoundsStalled
        expr: |
          time() - swan_last_round_timestamp_seconds > 2 * swan_period_seconds
            and on (job) sum by (job) (swan_switches) > 0
            unless on (job) swan_paused == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The controller has finished no round for more than two periods.
          runbook: docs/runbook.md#rounds-have-stalled

      - alert: SwanRoundsFailing
        expr: |
          sum by (job) (increase(swan_rounds_total{outcome="failed"}[10m])) > 3
            unless on (job) swan_paused == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: Rounds keep failing.
          runbook: docs/runbook.md#rounds-are-failing

      - alert: SwanPausedForLong
        expr: max by (job) (swan_paused) == 1 unless on (job) swan_shadow == 1
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: The controller has been paused for an hour.
          runbook: docs/runbook.md#paused-for-long

  - name: swan-network
    rules:
      - alert: SwanSwitchOutOfReach
        expr: max by (job) (swan_switches{state="unreachable"}) > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Switches out of reach: {{ $value }}."
          runbook: docs/runbook.md#a-switch-is-out-of-reach

      # A link that flaps is down and damped by turns. One that is drained is neither.
      - alert: SwanLinkDown
        expr: sum by (job) (swan_links{state=~"down|damped"}) > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "Links that are down or flapping: {{ $value }}."
          runbook: docs/runbook.md#a-link-is-down

      - alert: SwanLinkOverloaded
        expr: max by (job) (swan_peak_load_ratio) > 1.02 unless on (job) swan_shadow == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "A link is loaded to {{ $value | humanizePercentage }} of its capacity."
          runbook: docs/runbook.md#a-link-is-overloaded

      - alert: SwanDrainStuck
        expr: |
          sum by (job) (swan_drains{state=~"draining|stuck"}) > 0
            unless on (job) (swan_paused == 1 or swan_shadow == 1)
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Drains that do not complete: {{ $value }}."
          runbook: docs/runbook.md#a-drain-is-stuck

  - name: swan-traffic
    rules:
      - alert: SwanInteractiveShort
        expr: |
          max by (job) (1 - swan_carried_mbps{class="interactive"} / swan_demand_mbps{class="interactive"}) > 0.01
            unless on (job) swan_shadow == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "There is no room for {{ $value | humanizePercentage }} of the interactive traffic."
          runbook: docs/runbook.md#interactive-traffic-is-short

      - alert: SwanOverAllocation
        expr: sum by (job, class, service) (swan_excess_mbps) > 0 unless on (job) swan_shadow == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ or $labels.service $labels.class }} sends {{ $value | humanize }} Mbps more than is allocated."
          runbook: docs/runbook.md#a-service-sends-more-than-its-allocation

      # Refused requests are their hosts' own mistakes. The window is short, so that the seconds after a silo's loss raise nothing.
      - alert: SwanGrantErrors
        expr: |
          sum by (job) (rate(swan_grant_requests_total{outcome=~"failed|unreachable"}[2m]))
            / sum by (job) (rate(swan_grant_requests_total[2m])) > 0.05
            unless on (job) swan_shadow == 1
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value | humanizePercentage }} of requests for grants fail, and hosts without a grant stop sending."
          runbook: docs/runbook.md#grants-are-failing
