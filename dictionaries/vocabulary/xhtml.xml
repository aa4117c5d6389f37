<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Transitional//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-transitional.dtd">
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:svg="http://www.w3.org/2000/svg" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema" xml:lang="en" lang="en">
  <head>
    <meta http-equiv="Content-Type" content="text/html; charset=utf-8" />
    <title>Title</title>
    <link rel="stylesheet" type="text/css" href="style.css" />
    <script type="text/javascript" src="script.js"></script>
  </head>
  <body>
    <div id="id" class="class">
      <h1>Heading</h1>
      <h2>Heading</h2>
      <p><a href="index.html">Link</a><br /><img src="image.png" alt="" width="1" height="1" /><span style="">Span</span></p>
      <ul><li><strong>Strong</strong></li></ul>
      <ol><li><code>Code</code></li></ol>
      <table><tr><th>Head</th><td colspan="2">Cell</td></tr></table>
      <form action="" method="post"><label for="">Label</label><input type="text" name="" value="" /></form>
    </div>
  </body>
</html>
