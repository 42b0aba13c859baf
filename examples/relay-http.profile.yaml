# The simulated relay with MM1 over HTTP and pushes over SMPP, as most MMSCs have them.
version: 1
name: the simulated relay over HTTP
role: relay
domain: mms.example
capabilities: [forwarding, address-hiding, deferred-delivery, mm4, rfc4356,
  mmbox, mm-delete, mm-cancel, reply-charging, applications, drm,
  mm7-cancel, mm7-replace, mm7-extended, mm7-applications, mm7-drm]
sut:
  http: http://127.0.0.1:25100/mms
  smtp: tcp://127.0.0.1:25105
  mm3: tcp://127.0.0.1:25115
  mm7: http://127.0.0.1:25107/mm7
peers:
  smsc:
    smpp: tcp://127.0.0.1:25102
    system-id: mmsc
    password: secret
  foreign:
    smtp: tcp://127.0.0.1:25106
    domain: foreign.example
    msisdn: "+1666{n:7}"
  internet:
    smtp: tcp://127.0.0.1:25116
    domain: internet.example
  vasp:
    mm7: http://127.0.0.1:25108/mm7
mm7:
  vasp-id: acme
  vas-id: weather
  short-code: "8888"
  username: acme
  password: secret
  relay: {username: mmsc, password: secret}
  other: {vasp-id: rival, username: rival, password: secret}
users:
  pattern: "user{n}"
  msisdn: "+1555{n:7}"
  invalid: "+19995550100"
parameters:
  notification-retry: 6s
  timer-lag: 1s
  qualifiers: ["X-Mms-Applic-ID: com.example.chess"]
hooks:
  http: http://127.0.0.1:25109/hooks
