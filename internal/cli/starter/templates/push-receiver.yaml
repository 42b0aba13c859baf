# A profile of mmspec. Change the values, and take the # off what else applies. docs/profile.md has every key.
version: 1
name: My push receiver # as reports are to call it
role: push-receiver
domain: mms.example # the home network's domain
# secured-link says that IPsec or the like protects SIP.
capabilities: [page-mode] # and any of msrp, gruu, mms-client, secured-link

peers: # where mmspec listens
  hsp:
    sip: udp://127.0.0.1:5070 # make this the receiver's registrar and outbound proxy

push:
  applications: [mms.ua] # that the receiver has; routing needs two
  types: [text/plain] # that they take

users: # the accounts that the receiver can use
  list:
    - public: sip:alice@mms.example
      password: secret # or {env: VARIABLE}

# Only hooks can switch a receiver on, and tell what its applications got. docs/push.md has the actions.
hooks:
  http: http://127.0.0.1:9000/ # or command: ./adapter, or prompt: true for a person

# For a slow product or network: stretches the 4 s that mmspec waits for an answer.
#timeouts:
#  scale: 2
