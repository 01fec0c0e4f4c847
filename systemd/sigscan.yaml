# The daemon's settings; configuration.md in the manual describes every key.
# After a change: systemctl restart sigscan
version: 1

db:
  - /usr/share/sigscan/signatures

# The units name this path too. Under systemd, sigscan.socket sets the mode and the group.
socket: /run/sigscan/sigscan.sock
socket-mode: "0660"
state: /var/lib/sigscan

# The user sigscan needs access to these; see systemd.md.
#watch:
#  - /srv/uploads

# With interval-seconds 0, sigscan-update.timer decides when to poll.
#update:
#  trusted-keys: [/etc/sigscan/team.pub]
#  mirror: https://mirror.example.org/team.bundle
#  interval-seconds: 0
