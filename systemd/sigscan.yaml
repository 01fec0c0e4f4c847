# An example for /etc/sigscan/sigscan.yaml. docs/configuration.md describes every key.
version: 1

db:
  - /opt/sigscan/signatures

socket: /run/sigscan/sigscan.sock
# Members of the group sigscan may use the daemon.
socket-mode: "0660"
state: /var/lib/sigscan

#watch:
#  - /srv/uploads
