version: 1
db: [signatures.yaml]
socket: socket
state: state
watch: [watched]
actions: {quarantine: true}
update: {trusted-keys: [team.pub]}
