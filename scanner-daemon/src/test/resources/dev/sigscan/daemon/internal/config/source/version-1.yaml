# Every key of version 1. Later releases must go on reading this file.
version: 1
db:
  - /var/lib/signatures
  - local.ndb
socket: /run/example.sock
socket-mode: 0660
state: state
watch:
  - /srv/a b
  - path: /var/www
threads: 3
limits:
  stream-size: 500M
