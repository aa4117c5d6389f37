<?xml version="1.0" encoding="UTF-8"?>
<SOAP-ENV:Envelope
    xmlns:SOAP-ENV="http://schemas.xmlsoap.org/soap/envelope/"
    xmlns:SOAP-ENC="http://schemas.xmlsoap.org/soap/encoding/"
    xmlns:xsd="http://www.w3.org/2001/XMLSchema"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    SOAP-ENV:encodingStyle="http://schemas.xmlsoap.org/soap/encoding/">
    <SOAP-ENV:Header/>
    <SOAP-ENV:Body>
        <m:GetValueResponse xmlns:m="urn:example">
            <return xsi:type="SOAP-ENC:Array" SOAP-ENC:arrayType="xsd:anyType[7]">
                <item xsi:type="xsd:string">string</item>
                <item xsi:type="xsd:int">1</item>
                <item xsi:type="xsd:long">0</item>
                <item xsi:type="xsd:boolean">true</item>
                <item xsi:type="xsd:double">0.0</item>
                <item xsi:type="xsd:dateTime">1999-05-31T13:20:00.000-05:00</item>
                <item xsi:nil="true"/>
            </return>
        </m:GetValueResponse>
    </SOAP-ENV:Body>
</SOAP-ENV:Envelope>
