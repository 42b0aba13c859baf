# The simulated UA with MM1 over HTTP and pushes on UDP.
version: 1
name: the simulated UA over HTTP
role: ua
domain: mms.example
capabilities: [forwarding, address-hiding, read-report,
  mmbox, mm-delete, mm-cancel, reply-charging, applications, drm]
peers:
  relay:
    http: http://127.0.0.1:25090/mms
mm1:
  sender-header: X-MSISDN # it names its user, so several scenarios can run at once
users:
  list:
    - {public: alice, msisdn: "+15550000001", wsp: "udp://127.0.0.1:25091"}
    - {public: alicia, msisdn: "+15550000002", wsp: "udp://127.0.0.1:25092"}
    - {public: alison, msisdn: "+15550000003", wsp: "udp://127.0.0.1:25093"}
    - {public: alix, msisdn: "+15550000004", wsp: "udp://127.0.0.1:25094"}
hooks:
  http: http://127.0.0.1:25099/hooks
