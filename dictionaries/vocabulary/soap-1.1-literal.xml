<soapenv:Envelope xmlns:soapenv="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
   <soapenv:Header/>
   <soapenv:Body>
      <ns1:Response xmlns:ns1="http://www.example.com/service" xmlns="http://tempuri.org/">
         <ns1:Result>false</ns1:Result>
      </ns1:Response>
   </soapenv:Body>
</soapenv:Envelope>
