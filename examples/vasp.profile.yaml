# The simulated VASP, for "mmspec serve vasp" and "mmspec run --profile".
version: 1
name: the simulated VASP
role: vasp
domain: mms.example
capabilities: [mm7-cancel, mm7-replace, mm7-extended]
sut:
  mm7: http://127.0.0.1:25120/mm7
peers:
  relay:
    mm7: http://127.0.0.1:25122/mm7
mm7:
  vasp-id: acme
  vas-id: weather
  short-code: "8888"
  keyword: Forecast
  username: acme
  password: secret
  relay: {username: mmsc, password: secret}
users:
  pattern: "user{n}"
  msisdn: "+1555{n:7}"
hooks:
  http: http://127.0.0.1:25129/hooks
