<?xml version="1.0" encoding="utf-8"?>
<article xmlns="http://docbook.org/ns/docbook" xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:xi="http://www.w3.org/2001/XInclude" version="5.0" xml:lang="en">
  <info>
    <title>DocBook</title>
    <author>
      <personname><firstname>First</firstname><surname>Surname</surname></personname>
      <email>email</email>
    </author>
    <revhistory><revision><revnumber>1</revnumber><date>2009</date><revremark>Remark</revremark></revision></revhistory>
  </info>
  <section xml:id="section">
    <title>Section</title>
    <para>The <tag>name</tag> element, the <tag class="attribute">name</tag> attribute, <uri>http://relaxng.org/ns/structure/1.0</uri>,
      <link xlink:href="http://docbook.org/">link</link>, <code>code</code>, <biblioref linkend="entry"/>.</para>
    <qandaset><qandaentry><question><para>Question</para></question><answer><para>Answer</para></answer></qandaentry></qandaset>
    <xi:include href="section.xml"/>
  </section>
</article>
