# baresip, from Debian's package baresip-core, as the UA. mmspec starts and stops the adapter beside this file.
version: 1
name: baresip as UA
role: ua
domain: mms.example
sut:
  start: [go, run, ., -listen, "127.0.0.1:22099", -hsp, "sip:127.0.0.1:22092", -password, secret]
peers:
  hsp:
    sip: udp://127.0.0.1:22092
users:
  pattern: "user{n}"
  password: secret
hooks:
  http: http://127.0.0.1:22099/
