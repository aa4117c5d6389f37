<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0" xml:id="id" xml:lang="en">
  <teiHeader>
    <fileDesc>
      <titleStmt>
        <title type="main">Title</title>
        <author><persName><forename>Forename</forename><surname>Surname</surname></persName></author>
        <respStmt><resp>Responsibility</resp><name>Name</name></respStmt>
      </titleStmt>
      <publicationStmt>
        <publisher>Publisher</publisher>
        <idno type="URL">https://</idno>
        <availability><licence target="https://creativecommons.org/licenses/by/4.0/">Licence</licence></availability>
      </publicationStmt>
      <sourceDesc><bibl><date when="1900">1900</date></bibl></sourceDesc>
    </fileDesc>
    <profileDesc><particDesc><listPerson><person xml:id="id" sex="MALE"><persName>Name</persName></person></listPerson></particDesc></profileDesc>
    <revisionDesc><change when="2000-01-01">Change</change></revisionDesc>
  </teiHeader>
  <text>
    <front><castList><castItem><role>Role</role><roleDesc>Description</roleDesc></castItem></castList></front>
    <body>
      <div type="act" n="1">
        <head>Head</head>
        <pb n="1"/>
        <stage>Stage</stage>
        <sp who="#id">
          <speaker>Speaker</speaker>
          <p><hi rend="italic">Text</hi><lb/><note>Note</note></p>
          <lg><l>Line</l><l>Line</l></lg>
        </sp>
      </div>
    </body>
  </text>
</TEI>
