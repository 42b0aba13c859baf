# A profile of mmspec. Change the values, and take the # off what else applies. docs/profile.md has every key.
version: 1
name: My push sender # as reports are to call it
role: push-sender
domain: mms.example # the home network's domain
# secured-link says that IPsec or the like protects SIP.
capabilities: [page-mode] # and any of msrp, content-indirection, gruu, reg-event, secured-link

sut:
  sip: udp://127.0.0.1:5060 # where the sender listens: udp://, tcp:// or tls://
  uri: sip:ppg@mms.example # its identity
#  start: ./start-product.sh # runs first, in this folder; what it leaves running is ended with the run

peers: # where mmspec listens
  hsp:
    sip: udp://127.0.0.1:5070 # make this the sender's outbound proxy

push:
  applications: [mms.ua] # that the sender can name; routing needs two
  types: [text/plain] # that it can send
  username: ppg # its credentials at the Core
  password: secret # or {env: VARIABLE}

users:
  pattern: "user{n}" # whom it is asked to push to

# A sender pushes only when it is told to, so it needs hooks. docs/push.md has the actions.
hooks:
  http: http://127.0.0.1:9000/ # or command: ./adapter, or prompt: true for a person

# For a slow product or network: stretches the 4 s that mmspec waits for an answer.
#timeouts:
#  scale: 2
