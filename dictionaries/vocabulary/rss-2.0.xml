<?xml version="1.0" encoding="UTF-8"?>
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom" xmlns:content="http://purl.org/rss/1.0/modules/content/" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:media="http://search.yahoo.com/mrss/" xmlns:itunes="http://www.itunes.com/dtds/podcast-1.0.dtd">
    <channel>
        <title>Channel</title>
        <link>http://www.example.com/</link>
        <description>Description</description>
        <language>en-us</language>
        <copyright>Copyright</copyright>
        <managingEditor>editor@example.com</managingEditor>
        <webMaster>webmaster@example.com</webMaster>
        <pubDate>Sat, 07 Sep 2002 00:00:01 GMT</pubDate>
        <lastBuildDate>Tue, 10 Jun 2003 09:41:01 +0000</lastBuildDate>
        <generator>Generator</generator>
        <docs>https://www.rssboard.org/rss-specification</docs>
        <ttl>60</ttl>
        <atom:link href="https://www.example.com/rss.xml" rel="self" type="application/rss+xml"/>
        <image>
            <url>https://www.example.com/image.jpg</url>
            <title>Channel</title>
            <link>https://www.example.com/</link>
        </image>
        <itunes:author>Author</itunes:author>
        <itunes:owner>
            <itunes:name>Name</itunes:name>
            <itunes:email>owner@example.com</itunes:email>
        </itunes:owner>
        <itunes:image href="https://www.example.com/image.jpg"/>
        <itunes:category text="News"/>
        <itunes:explicit>false</itunes:explicit>
        <item>
            <title>Item</title>
            <link>https://www.example.com/item.html</link>
            <description><![CDATA[<p>Description</p>]]></description>
            <pubDate>Wed, 01 Jan 2020 12:00:00 +0100</pubDate>
            <guid isPermaLink="false">https://www.example.com/item</guid>
            <dc:creator>Creator</dc:creator>
            <category>Category</category>
            <comments>https://www.example.com/comments</comments>
            <enclosure url="https://www.example.com/audio.mp3" length="1" type="audio/mpeg"/>
            <content:encoded><![CDATA[<p>Content</p>]]></content:encoded>
            <itunes:subtitle>Subtitle</itunes:subtitle>
            <itunes:summary>Summary</itunes:summary>
            <itunes:duration>00:00</itunes:duration>
            <media:content url="https://www.example.com/video.mp4" fileSize="1" type="video/mp4" medium="video"/>
            <media:thumbnail url="https://www.example.com/image.jpg" width="75" height="50"/>
        </item>
        <item>
            <pubDate>Mon, Tue, Wed, Thu, Fri, Sat, Sun, 01 Feb 02 Mar 03 Apr 04 May 05 Jul 06 Aug 08 Oct 09 Nov 11 Dec 2024</pubDate>
        </item>
    </channel>
</rss>
