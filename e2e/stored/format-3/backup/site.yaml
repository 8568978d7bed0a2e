retentionDays: 36500
