<qgis version="3.22" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <renderer-v2 type="categorizedSymbol" attr="part">
    <categories>
      <category value="current" symbol="0" label="Current lead" render="true"/>
      <category value="potential" symbol="1" label="Potential lead" render="true"/>
      <category value="diagonal" symbol="2" label="Diagonal D" render="true"/>
      <category value="arc" symbol="3" label="Angle θ" render="true"/>
      <category value="outline" symbol="4" label="Edge of the site" render="true"/>
      <category value="radial" symbol="5" label="Radial" render="true"/>
    </categories>
    <symbols>
      <symbol name="0" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="213,94,0,255"/>
          <prop k="line_width" v="0.6"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol name="1" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="0,114,178,255"/>
          <prop k="line_width" v="0.6"/>
          <prop k="line_style" v="dash"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol name="2" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="35,35,35,255"/>
          <prop k="line_width" v="0.25"/>
          <prop k="line_style" v="dash dot"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol name="3" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="35,35,35,255"/>
          <prop k="line_width" v="0.25"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol name="4" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="35,35,35,255"/>
          <prop k="line_width" v="0.45"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
      <symbol name="5" type="line">
        <layer class="SimpleLine">
          <prop k="line_color" v="0,158,115,255"/>
          <prop k="line_width" v="0.45"/>
          <prop k="line_style" v="solid"/>
          <prop k="capstyle" v="flat"/>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="rule-based">
    <rules>
      <rule filter="part = 'current'">
        <settings>
          <text-style fieldName="replace(dimension, '_', '')" isExpression="1"
                      fontFamily="Noto Sans CJK SC" fontSize="9" fontWeight="50" textColor="25,25,25,255">
            <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
          </text-style>
          <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
          <placement placement="2" placementFlags="10" dist="1" priority="9"/>
          <rendering drawLabels="1" obstacle="1"/>
        </settings>
      </rule>
      <rule filter="part = 'potential'">
        <settings>
          <text-style fieldName="replace(dimension, '_', '')" isExpression="1"
                      fontFamily="Noto Sans CJK SC" fontSize="9" fontWeight="50" textColor="25,25,25,255">
            <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
          </text-style>
          <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
          <placement placement="2" placementFlags="12" dist="1" priority="9"/>
          <rendering drawLabels="1" obstacle="1"/>
        </settings>
      </rule>
      <rule filter="part = 'arc'">
        <settings>
          <text-style fieldName="replace(dimension, '_', '')" isExpression="1"
                      fontFamily="Noto Sans CJK SC" fontSize="9" fontWeight="50" textColor="25,25,25,255">
            <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
          </text-style>
          <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
          <placement placement="1" quadOffset="4" priority="7" geometryGeneratorEnabled="1" geometryGeneratorType="PointGeometry"
                     geometryGenerator="with_variable('middle', line_interpolate_point($geometry, length($geometry) / 2),
                       project(@middle, length($geometry) / 4, azimuth(centroid($geometry), @middle)))"/>
          <rendering drawLabels="1" obstacle="1"/>
        </settings>
      </rule>
      <rule filter="part = 'diagonal'">
        <settings>
          <text-style fieldName="replace(dimension, '_', '')" isExpression="1"
                      fontFamily="Noto Sans CJK SC" fontSize="9" fontWeight="50" textColor="25,25,25,255">
            <text-buffer bufferDraw="1" bufferSize="0.8" bufferColor="255,255,255,255"/>
          </text-style>
          <text-format autoWrapLength="28" useMaxLineLengthForAutoWrap="1" multilineAlign="3"/>
          <placement placement="0" dist="1" priority="7" geometryGeneratorEnabled="1"
                     geometryGeneratorType="PointGeometry" geometryGenerator="start_point($geometry)"/>
          <rendering drawLabels="1" obstacle="1"/>
        </settings>
      </rule>
    </rules>
  </labeling>
</qgis>
