<?xml version="1.0" encoding="windows-1250"?>
<!DOCTYPE book PUBLIC "-//OASIS//DTD DocBook XML V4.5//EN"
"http://www.oasis-open.org/docbook/xml/4.5/docbookx.dtd" [
<!ENTITY name SYSTEM "name.xml">
]>
<book lang="cs">
<bookinfo>
<title>Title</title>
<subtitle>Subtitle</subtitle>
<authorgroup><author><firstname>First</firstname><surname>Surname</surname><affiliation><orgname>Name</orgname><address><email>email</email></address></affiliation></author></authorgroup>
<pubdate>2000</pubdate>
<releaseinfo>Release</releaseinfo>
<copyright><year>2000</year><holder>Holder</holder></copyright>
<legalnotice><para>Notice</para></legalnotice>
<abstract><para>Abstract</para></abstract>
</bookinfo>
<preface id="preface"><title>Preface</title>
<para><indexterm><primary>primary</primary><secondary>secondary</secondary><tertiary>tertiary</tertiary></indexterm>
<indexterm><primary sortas="key">primary</primary><see>see</see><seealso>see also</seealso></indexterm></para>
</preface>
<chapter id="chapter"><title>Chapter</title>
<sect1 id="section"><title>Section</title>
<sect2><title>Section</title>
<sect3><title>Section</title>
<para>The <sgmltag>name</sgmltag> element, the <sgmltag class="attribute">name</sgmltag> attribute, the
<sgmltag class="element">name</sgmltag> element, <sgmltag class="starttag">name</sgmltag>, <acronym>XML</acronym>,
<acronym>SGML</acronym>, <acronym>DTD</acronym>, <acronym>HTML</acronym>, <abbrev>abbrev</abbrev>, <firstterm>term</firstterm>,
<glossterm>term</glossterm>, <citetitle>DocBook</citetitle>, <quote>quote</quote>, <phrase role="role">phrase</phrase>,
<emphasis role="bold">emphasis</emphasis>, <foreignphrase>phrase</foreignphrase>, <ulink url="http://www.oasis-open.org/docbook/">link</ulink>,
<link linkend="section">link</link>, <xref linkend="chapter"/>, <systemitem>item</systemitem>, <keycap>key</keycap>,
<keycombo><keycap>Ctrl</keycap></keycombo>, <menuchoice><guimenu>menu</guimenu><guimenuitem>item</guimenuitem></menuchoice>,
<guibutton>button</guibutton>, <guilabel>label</guilabel>, <computeroutput>output</computeroutput>, <userinput>input</userinput>,
<interfacename>name</interfacename>, <superscript>1</superscript>, <subscript>2</subscript>, <citation>citation</citation>,
<trademark>mark</trademark>.<footnote><para>Footnote</para></footnote></para>
<figure id="figure"><title>Figure</title>
<mediaobject><imageobject><imagedata fileref="figure.png" format="PNG" align="center" width="100%"/></imageobject><textobject><phrase>Text</phrase></textobject></mediaobject>
</figure>
<informalexample><programlisting>&lt;!DOCTYPE book&gt;
&lt;!ENTITY % name "value"&gt;
&lt;!ELEMENT name (#PCDATA)&gt;
&lt;!ATTLIST name id CDATA #IMPLIED&gt;
</programlisting></informalexample>
<informaltable frame="all"><tgroup cols="2"><colspec colname="c1" colwidth="1*"/><thead><row><entry>Head</entry></row></thead></tgroup></informaltable>
<blockquote><attribution>Name</attribution><literallayout>Text</literallayout></blockquote>
<procedure><step><para>Step</para></step></procedure>
<simplelist><member>Member</member></simplelist>
<calloutlist><callout arearefs="area"><para>Callout</para></callout></calloutlist>
<formalpara><title>Title</title><para>Text</para></formalpara>
</sect3>
</sect2>
</sect1>
</chapter>
<glossary><title>Glossary</title>
<glossdiv><title>A</title>
<glossentry id="entry"><glossterm>term</glossterm>
<glossdef>
<para>Definition</para>
<glossseealso otherterm="entry"/>
</glossdef>
</glossentry>
<glossentry><glossterm>term</glossterm><glosssee otherterm="entry"/></glossentry>
</glossdiv>
</glossary>
<bibliography><title>Bibliography</title>
<biblioentry id="entry"><abbrev>1</abbrev><title>Title</title><publisher><publishername>Name</publishername></publisher><isbn>0</isbn></biblioentry>
<bibliomixed id="entry"><bibliomisc>Text</bibliomisc></bibliomixed>
</bibliography>
<appendix id="appendix"><title>Appendix</title></appendix>
</book>
