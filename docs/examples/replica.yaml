# A replica whose only signatures are the mirror's bundle. See ../operations.md.
version: 1
db: []
update:
  trusted-keys: [team.pub]
  mirror: https://mirror.example.org/team.bundle
  interval-seconds: 300
http:
  # Above the time that the balancer takes to notice a failing /readyz.
  drain-seconds: 3
