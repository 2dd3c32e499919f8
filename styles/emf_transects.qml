<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="35,35,35,255"/>
          <prop k="line_width" v="0.2"/>
          <prop k="line_style" v="solid"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="simple">
    <settings>
      <text-style fieldName="transect || coalesce('\nEmax = ' || format_number(e_max_kv_m, 2) || ' kV/m', '')" isExpression="1"
                  fontFamily="Noto Sans CJK SC" fontSize="7.5" fontWeight="50" textColor="25,25,25,255">
        <text-buffer bufferDraw="1" bufferSize="0.6" bufferColor="255,255,255,255"/>
      </text-style>
      <placement placement="1" priority="8" geometryGeneratorEnabled="1" geometryGeneratorType="PointGeometry" geometryGenerator="end_point(extend($geometry, 0, length($geometry) / 30))"/>
      <dd_properties>
        <Option type="Map">
          <Option name="properties" type="Map">
            <Option name="OffsetQuad" type="Map">
              <Option name="active" type="bool" value="true"/>
              <Option name="type" type="int" value="3"/>
              <Option name="expression" type="QString"
                      value="array(1, 5, 7, 3)[round(degrees(azimuth(start_point($geometry), end_point($geometry))) / 90) % 4]"/>
            </Option>
          </Option>
        </Option>
      </dd_properties>
      <rendering drawLabels="1" obstacle="0"/>
    </settings>
  </labeling>
</qgis>
