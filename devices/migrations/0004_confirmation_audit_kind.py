from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("devices", "0003_bands_and_reflection"),
    ]

    operations = [
        migrations.AlterField(
            model_name="auditevent",
            name="kind",
            field=models.CharField(
                choices=[
                    ("revision", "Revision"),
                    ("upload", "Upload"),
                    ("attachment", "Attachment"),
                    ("approval", "Approval"),
                    ("report", "Report"),
                    ("filing", "Filing"),
                    ("confirmation", "Confirmation"),
                    ("sign_in", "Sign In"),
                    ("member", "Member"),
                    ("token", "Token"),
                    ("lab", "Lab"),
                ],
                max_length=16,
            ),
        ),
    ]
