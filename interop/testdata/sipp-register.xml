<?xml version="1.0" encoding="UTF-8" ?>
<!-- One challenged registration. The test fills in SECRET; SIPp exits with 0 only on the 200. -->
<scenario name="register">
  <send retrans="500"><![CDATA[
REGISTER sip:mms.example SIP/2.0
Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:user1@mms.example>;tag=[pid]
To: <sip:user1@mms.example>
Call-ID: [call_id]
CSeq: 1 REGISTER
Contact: <sip:user1@[local_ip]:[local_port]>
Expires: 600000
Content-Length: 0

]]></send>
  <recv response="401" auth="true"/>
  <send retrans="500"><![CDATA[
REGISTER sip:mms.example SIP/2.0
Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
Max-Forwards: 70
From: <sip:user1@mms.example>;tag=[pid]
To: <sip:user1@mms.example>
Call-ID: [call_id]
CSeq: 2 REGISTER
Contact: <sip:user1@[local_ip]:[local_port]>
Expires: 600000
[authentication username=user1 SECRET]
Content-Length: 0

]]></send>
  <recv response="200"/>
</scenario>
