<?xml version="1.0" encoding="utf-8"?>
<?xml-stylesheet type="text/css" href="style.css"?>
<rdf:RDF
  xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
  xmlns:dc="http://purl.org/dc/elements/1.1/"
  xmlns:sy="http://purl.org/rss/1.0/modules/syndication/"
  xmlns="http://purl.org/rss/1.0/">
  <channel rdf:about="http://www.example.com/news.rdf">
    <title>Channel</title>
    <link>http://www.example.com/</link>
    <description>Description</description>
    <dc:date>2000-01-01T12:00:00+00:00</dc:date>
    <sy:updatePeriod>hourly</sy:updatePeriod>
    <items>
      <rdf:Seq>
        <rdf:li rdf:resource="http://www.example.com/item"/>
        <rdf:li resource="http://www.example.com/item"/>
      </rdf:Seq>
    </items>
  </channel>
  <item rdf:about="http://www.example.com/item">
    <title>Item</title>
    <link>http://www.example.com/item</link>
    <description>Description</description>
    <dc:subject>Subject</dc:subject>
  </item>
</rdf:RDF>
