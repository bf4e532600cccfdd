{% macro text(words) %}<w:r><w:t xml:space="preserve">{{ words }}</w:t></w:r>{% endmacro %}

{% macro begin(code) %}
<w:r><w:fldChar w:fldCharType="begin"/></w:r>
<w:r><w:instrText xml:space="preserve"> {{ code }} </w:instrText></w:r>
<w:r><w:fldChar w:fldCharType="separate"/></w:r>
{% endmacro %}

{% macro end() %}<w:r><w:fldChar w:fldCharType="end"/></w:r>{% endmacro %}

{# A field holds its present value, so that nothing needs updating when the file is opened. #}
{% macro field(code, value) %}{{ begin(code) }}{{ text(value) }}{{ end() }}{% endmacro %}

{% macro paragraph(style, keep=False) %}
<w:p><w:pPr><w:pStyle w:val="{{ style }}"/>{% if keep %}<w:keepNext/>{% endif %}</w:pPr>{{ caller() }}</w:p>
{% endmacro %}

{# Word hides a bookmark whose name begins with an underscore. #}
{% macro bookmark(anchor) %}
{% set id = ids | first %}
<w:bookmarkStart w:id="{{ id }}" w:name="_{{ anchor }}"/>{{ caller() }}<w:bookmarkEnd w:id="{{ id }}"/>
{% endmacro %}

{# A citation is a plain link: as a field it would turn into an error if pasted without the references. #}
{% macro inline(parts) %}
{% for run in outline.runs(parts) %}
{% if run.anchor.startswith("reference") %}<w:hyperlink w:anchor="_{{ run.anchor }}">{{ text(run.text) }}</w:hyperlink>
{% elif run.anchor %}{{ field("REF _" ~ run.anchor ~ " \\h", run.text) }}
{% else %}{{ text(run.text) }}{% endif %}
{% endfor %}
{% endmacro %}

{% macro caption(entry) %}
{% call paragraph("Caption", keep=True) %}
{% call bookmark(entry.anchor) %}{{ text(entry.kind ~ " ") }}{{ field("SEQ " ~ entry.kind ~ " \\* ARABIC", entry.number) }}{% endcall %}
{{ text(". " ~ entry.part.caption) }}
{% endcall %}
{% endmacro %}

{% macro cell(words, share, setting="", keep=False, bold=False, span=1) %}
<w:tc>
  <w:tcPr><w:tcW w:w="{{ share }}" w:type="pct"/>{% if span > 1 %}<w:gridSpan w:val="{{ span }}"/>{% endif %}</w:tcPr>
  <w:p>
    <w:pPr><w:pStyle w:val="{{ 'TableHeading' if bold else 'TableText' }}"/>{% if keep %}<w:keepNext/>{% endif %}{{ setting }}</w:pPr>
    <w:r><w:t xml:space="preserve">{{ words }}</w:t></w:r>
  </w:p>
</w:tc>
{% endmacro %}

{% macro table(part) %}
{# Figures are set to the right, and text that follows them stands a little apart. #}
{% set settings, shares = [], widths(part) %}
{% for heading in part.headings %}
{% set setting %}{% if heading.numeric %}<w:jc w:val="right"/>{% elif not loop.first and loop.previtem.numeric %}<w:ind w:left="113"/>{% endif %}{% endset %}
{{ settings.append(setting) or "" }}
{% endfor %}
{# A short table or run of rows is kept on one page, and the last row stays with the note. #}
{% set short = part.rows | length <= 10 %}
<w:tbl>
  <w:tblPr>
    <w:tblStyle w:val="ReportTable"/><w:tblW w:w="5000" w:type="pct"/><w:tblLayout w:type="fixed"/>
    <w:tblLook w:val="0620" w:firstRow="1" w:noHBand="1" w:noVBand="1"/>
  </w:tblPr>
  <w:tblGrid>{% for share in shares %}<w:gridCol w:w="{{ 9638 * share // 5000 }}"/>{% endfor %}</w:tblGrid>
  <w:tr>
    <w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>
    {% for heading in part.headings %}{{ cell(heading.text, shares[loop.index0], settings[loop.index0], keep=True, bold=True) }}{% endfor %}
  </w:tr>
  {% for subheading, rows in part.runs.items() %}
  {% set last_run = loop.last %}
  {% if subheading %}
  <w:tr><w:trPr><w:cantSplit/></w:trPr>{{ cell(subheading, 5000, keep=True, bold=True, span=part.headings | length) }}</w:tr>
  {% endif %}
  {% for row in rows %}
  {% set keep = part.note if last_run and loop.last else short or (rows | length <= 6 and not loop.last) %}
  {% set bold = part.totals and loop.last %}
  <w:tr>
    <w:trPr><w:cantSplit/></w:trPr>
    {% for words in row %}{{ cell(words, shares[loop.index0], settings[loop.index0], keep, bold) }}{% endfor %}
  </w:tr>
  {% endfor %}
  {% endfor %}
</w:tbl>
{% endmacro %}

{% macro figure(entry) %}
{% set image, id = picture(entry.part), ids | first %}
{% call paragraph("Figure", keep=entry.part.note) %}
<w:r><w:drawing><wp:inline>
  <wp:extent cx="{{ image.cx }}" cy="{{ image.cy }}"/>
  <wp:docPr id="{{ id }}" name="Figure {{ entry.number }}" descr="{{ entry.part.description }}"/>
  <wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>
  <a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>
    <pic:nvPicPr><pic:cNvPr id="0" name="{{ entry.anchor }}.png"/><pic:cNvPicPr/></pic:nvPicPr>
    <pic:blipFill><a:blip r:embed="{{ image.id }}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
    <pic:spPr>
      <a:xfrm><a:off x="0" y="0"/><a:ext cx="{{ image.cx }}" cy="{{ image.cy }}"/></a:xfrm>
      <a:prstGeom prst="rect"/>
    </pic:spPr>
  </pic:pic></a:graphicData></a:graphic>
</wp:inline></w:drawing></w:r>
{% endcall %}
{% endmacro %}

{% macro show(entries) %}
{% for entry in entries %}
{% if entry.kind == "Section" %}
{% call paragraph("Heading" ~ entry.level) %}{% call bookmark(entry.anchor) %}{{ text(entry.part.title) }}{% endcall %}{% endcall %}
{{ show(entry.entries) }}
{% elif entry.kind == "Paragraph" %}
{% call paragraph("BodyText") %}
{% if entry.part.lead %}<w:r><w:rPr><w:b/></w:rPr><w:t xml:space="preserve">{{ entry.part.lead }}</w:t></w:r>{% endif %}
{{ inline(entry.part.parts) }}
{% endcall %}
{% elif entry.kind == "Bullets" %}
{% for item in entry.part.items %}{% call paragraph("ListBullet") %}{{ text(item) }}{% endcall %}{% endfor %}
{% else %}
{{ caption(entry) }}
{{ table(entry.part) if entry.kind == "Table" else figure(entry) }}
{% if entry.part.note %}{% call paragraph("Note") %}{{ inline(entry.part.note) }}{% endcall %}{% endif %}
{% endif %}
{% endfor %}
{% endmacro %}

{% macro unnumbered(title) %}
<w:p>
  <w:pPr><w:pStyle w:val="Heading1"/><w:numPr><w:ilvl w:val="0"/><w:numId w:val="0"/></w:numPr><w:ind w:left="0" w:firstLine="0"/></w:pPr>
  {% call bookmark(title | lower) %}{{ text(title) }}{% endcall %}
</w:p>
{% endmacro %}

<w:body xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"
  xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"
  xmlns:wp="http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing"
  xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"
  xmlns:pic="http://schemas.openxmlformats.org/drawingml/2006/picture">
{% call paragraph("Title") %}{{ text(outline.title) }}{% endcall %}
{{ unnumbered("Summary") }}
{{ show(outline.summary) }}
{# Only Word can work out the page numbers, and it adds them when the field is updated. #}
{% call paragraph("TOCHeading") %}{{ text("Contents") }}{% endcall %}
{% call paragraph("TOC1") %}{{ begin('TOC \\o "1-2" \\h') }}<w:hyperlink w:anchor="_summary">{{ text("Summary") }}</w:hyperlink>{% endcall %}
{% for entry in outline.contents() %}
{% call paragraph("TOC" ~ entry.level) %}
<w:hyperlink w:anchor="_{{ entry.anchor }}">{{ text(entry.number) }}<w:r><w:tab/></w:r>{{ text(entry.part.title) }}</w:hyperlink>
{% endcall %}
{% endfor %}
{% call paragraph("TOC1") %}<w:hyperlink w:anchor="_references">{{ text("References") }}</w:hyperlink>{{ end() }}{% endcall %}
{{ show(outline.sections) }}
{{ unnumbered("References") }}
{% for citation in outline.references %}
{% call paragraph("Bibliography") %}{% call bookmark("reference_" ~ loop.index) %}{{ text(citation) }}{% endcall %}{% endcall %}
{% endfor %}
<w:sectPr>
  <w:pgSz w:w="11906" w:h="16838"/>
  <w:pgMar w:top="1134" w:right="1134" w:bottom="1247" w:left="1134" w:header="567" w:footer="567" w:gutter="0"/>
</w:sectPr>
</w:body>
