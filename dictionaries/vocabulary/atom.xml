<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="en-US">
  <title type="text">Feed</title>
  <subtitle type="html">Subtitle</subtitle>
  <updated>2005-07-31T12:29:29Z</updated>
  <id>tag:example.org,2003:3</id>
  <link rel="alternate" type="text/html" hreflang="en" href="https://example.org/"/>
  <link rel="self" type="application/atom+xml" href="https://example.org/feed.atom"/>
  <rights>Copyright (c)</rights>
  <generator uri="https://www.example.com/" version="1.0">Generator</generator>
  <icon>https://example.org/favicon.ico</icon>
  <logo>https://example.org/logo.png</logo>
  <entry>
    <title>Entry</title>
    <link href="https://example.org/entry" rel="alternate" type="text/html"/>
    <link rel="enclosure" type="audio/mpeg" length="1" href="https://example.org/audio.mp3"/>
    <id>urn:uuid:</id>
    <published>2003-12-13T08:29:29-04:00</published>
    <updated>2013-12-13T18:30:02+01:00</updated>
    <author>
      <name>Author</name>
      <uri>https://example.org/</uri>
      <email>author@example.com</email>
    </author>
    <contributor>
      <name>Contributor</name>
    </contributor>
    <category term="term" scheme="https://example.org/" label="Label"/>
    <summary type="xhtml"><div xmlns="http://www.w3.org/1999/xhtml">Summary</div></summary>
    <content type="html">&lt;p&gt;A &lt;a href=&quot;https://example.org/&quot;&gt;link&lt;/a&gt;.&lt;/p&gt;
&lt;ul&gt;
&lt;li&gt;&lt;strong&gt;One&lt;/strong&gt;&lt;/li&gt;
&lt;li&gt;&lt;em&gt;Two&lt;/em&gt;&lt;br /&gt;&lt;/li&gt;
&lt;/ul&gt;
&lt;table&gt;&lt;tr&gt;&lt;th&gt;Head&lt;/th&gt;&lt;td&gt;Cell&lt;/td&gt;&lt;/tr&gt;&lt;/table&gt;</content>
  </entry>
</feed>
