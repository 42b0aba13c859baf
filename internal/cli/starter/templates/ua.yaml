# A profile of mmspec. Change the values, and take the # off what else applies. docs/profile.md has every key.
version: 1
name: My UA # as reports are to call it
role: ua
domain: mms.example # the home network's domain
# secured-link says that IPsec or the like protects SIP. Without it or tls:// addresses, cleartext is a failure.
capabilities: [] # any of secured-link, digest-aka, forwarding, address-hiding, read-report

peers: # where mmspec listens
  hsp:
    sip: udp://127.0.0.1:5070 # make this the UA's registrar and outbound proxy
#    advertise: 192.0.2.10 # what the UA is told instead, behind NAT or in a container

users: # the accounts that the UA can use
  list:
    - public: sip:alice@mms.example
      password: secret # or {env: VARIABLE}

# A UA acts only when it is told to, so it needs hooks. docs/hooks.md has the protocol.
hooks:
  http: http://127.0.0.1:9000/ # or command: ./adapter, or prompt: true for a person

# For a slow product or network: stretches the 4 s that mmspec waits for an answer.
#timeouts:
#  scale: 2
