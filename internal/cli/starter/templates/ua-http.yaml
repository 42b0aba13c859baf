# A profile of mmspec. Change the values, and take the # off what else applies. docs/profile.md has every key.
version: 1
name: My UA # as reports are to call it
role: ua
domain: mms.example # the home network's domain
capabilities: [] # any of forwarding, address-hiding, read-report

peers: # where mmspec listens
  relay:
    http: http://127.0.0.1:8002/mms # make this the UA's MMSC URL

users: # the accounts that the UA can use
  list:
    - public: alice
      msisdn: "+15550000001"
      wsp: udp://127.0.0.1:2948 # where the UA takes WAP pushes

# A UA acts only when it is told to, so it needs hooks. docs/hooks.md has the protocol.
hooks:
  http: http://127.0.0.1:9000/ # or command: ./adapter, or prompt: true for a person

# For a slow product or network: stretches the 4 s that mmspec waits for an answer.
#timeouts:
#  scale: 2
