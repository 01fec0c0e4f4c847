# Every key that this release reads, each with another value than its default.
# No daemon is started on this file.
version: 1
db: [/srv/signatures]
pua: true
define: {site: berlin, level: 3}
socket: /run/example.sock
socket-mode: "0666"
tcp: 127.0.0.1:3311
incomplete: found
state: /srv/state
cache: false
cache-folder: /srv/cache
threads: 3
watch:
  - /srv/uploads
  - {path: /var/www, include: ["*.php"], exclude: [.git]}
access:
  socket-group: 1001
  admin-group: 1002
  reload-users: [1003]
  remote-folders: [rules]
actions:
  quarantine: true
  command: [/bin/true, --flag]
  webhook: http://hook.example/report
  hook-seconds: 11
  audit-size: 12M
  audit-files: 13
http:
  listen: 127.0.0.1:8081
  token: example-token
  tls-certificate: /srv/tls.crt
  tls-key: /srv/tls.key
  drain-seconds: 14
  grace-seconds: 15
update:
  trusted-keys: [/srv/team.pub]
  mirror: https://mirror.example/team.bundle
  interval-seconds: 16
  timeout-seconds: 17
  max-size: 18M
  proxy: http://proxy.example:3128
  known-good: [/srv/good]
limits:
  stream-size: 19M
  spool-size: 20M
  connections: 21
  idle-seconds: 22
  depth: 23
  members: 24
  expanded-size: 25M
  unpack-seconds: 26
