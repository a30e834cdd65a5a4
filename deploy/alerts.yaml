groups:
  - name: kenshin
    rules:
      - alert: KenshinIsDown
        expr: up{job="kenshin"} == 0
        for: 5m
      - alert: KenshinBackgroundWorkHasStopped
        expr: kenshin_worker_up == 0 or kenshin_scheduler_up == 0
        for: 5m
      - alert: KenshinScheduledWorkIsLate
        expr: kenshin_scheduled_job_late == 1
      - alert: KenshinDiskIsFilling
        expr: kenshin_disk_free_bytes < 5e9
      - alert: KenshinBillingHasNotRun
        expr: time() - kenshin_last_run_finished_timestamp_seconds > 26 * 3600 unless max_over_time(kenshin_rehearsal[26h]) == 1
        for: 1h
      - alert: KenshinBillRunIsStopped
        expr: kenshin_run_stopped == 1
      - alert: KenshinBillsAreHeld
        expr: kenshin_oldest_hold_age_seconds >= 3 * 86400
      - alert: KenshinMailIsBlocked
        expr: kenshin_mail_blocked == 1
        for: 30m
      - alert: KenshinLegalNoticesAreOverdue
        expr: kenshin_notices_overdue{class="legal"} > 0
