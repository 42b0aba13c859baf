# The simulated relay with MM1 over SIP, for "mmspec serve relay" and "mmspec run --profile".
version: 1
name: the simulated relay
role: relay
domain: mms.example
# Loopback stands in for IPsec.
capabilities: [secured-link, service-termination, direct-notification, forwarding, address-hiding, deferred-delivery, mm4, rfc4356,
  mmbox, mm-delete, mm-cancel, reply-charging, applications, drm,
  mm7-cancel, mm7-replace, mm7-extended, mm7-applications, mm7-drm]
sut:
  sip: udp://127.0.0.1:25070
  smtp: tcp://127.0.0.1:25075
  mm3: tcp://127.0.0.1:25065
  mm7: http://127.0.0.1:25077/mm7
peers:
  hsp:
    sip: udp://127.0.0.1:25072
  foreign:
    smtp: tcp://127.0.0.1:25076
    domain: foreign.example
    msisdn: "+1666{n:7}"
  internet:
    smtp: tcp://127.0.0.1:25066
    domain: internet.example
  vasp:
    mm7: http://127.0.0.1:25078/mm7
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
  invalid: nobody
parameters:
  notification-retry: 6s
  timer-lag: 1s
  qualifiers: ["X-Mms-Applic-ID: com.example.chess"]
hooks:
  http: http://127.0.0.1:25079/hooks
