# "mmspec serve push-receiver" is this receiver, and "mmspec run --profile" with this file tests it.
version: 1
name: the simulated push receiver
role: push-receiver
domain: mms.example
capabilities: [page-mode, gruu, mms-client, secured-link]
sut: {sip: "udp://127.0.0.1:25180"}
peers:
  hsp: {sip: "udp://127.0.0.1:25182"}
  relay: {http: "http://127.0.0.1:25183/mms"}
push:
  applications: [mms.ua, syncml.dm]
  types: [text/plain, application/octet-stream, application/vnd.wap.mms-message]
  uaprof: {page-mode: SIPPushMethods=MESSAGE}
users: {pattern: "user{n}", password: secret}
hooks: {http: "http://127.0.0.1:25184/"}
