# The simulated relay with MM1 over HTTP and pushes over SMPP, as most MMSCs have them.
version: 1
name: the simulated relay over HTTP
role: relay
domain: mms.example
capabilities: [forwarding, address-hiding, deferred-delivery, mm4]
sut:
  http: http://127.0.0.1:25100/mms
  smtp: tcp://127.0.0.1:25105
peers:
  smsc:
    smpp: tcp://127.0.0.1:25102
    system-id: mmsc
    password: secret
  foreign:
    smtp: tcp://127.0.0.1:25106
    domain: foreign.example
    msisdn: "+1666{n:7}"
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
