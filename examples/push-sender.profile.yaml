# "mmspec serve push-sender" is this sender, and "mmspec run --profile" with this file tests it.
version: 1
name: the simulated push sender
role: push-sender
domain: mms.example
capabilities: [page-mode, content-indirection, gruu, reg-event, secured-link]
sut: {sip: "udp://127.0.0.1:25190", uri: "sip:ppg@mms.example"}
peers:
  hsp: {sip: "udp://127.0.0.1:25192"}
push:
  applications: [mms.ua, syncml.dm]
  types: [text/plain, application/octet-stream]
  username: ppg
  password: secret
users: {pattern: "user{n}"}
hooks: {http: "http://127.0.0.1:25194/"}
