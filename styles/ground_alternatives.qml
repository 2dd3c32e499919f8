<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="if(rank = 1, 'chosen', 'alternative')">
    <categories>
      <category value="chosen" symbol="0" label="Chosen layout" render="true"/>
      <category value="alternative" symbol="1" label="Alternative layout" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="120,120,120,255"/>
          <prop k="line_width" v="0.15"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="150,150,150,255"/>
          <prop k="line_width" v="0.3"/>
          <prop k="line_style" v="dot"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="if(rank &gt; 1, '#' || rank, NULL)" isExpression="1"
                  fontFamily="Noto Sans CJK SC" fontSize="8" fontWeight="50" textColor="25,25,25,255">
        <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
      </text-style>
      <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
      <placement placement="0" dist="1" priority="3" geometryGeneratorEnabled="1" geometryGeneratorType="PointGeometry"
                 geometryGenerator="collect_geometries(start_point($geometry), end_point($geometry))"/>
      <rendering drawLabels="1" obstacle="1" labelPerPart="1"/>
    </settings>
  </labeling>
</qgis>
